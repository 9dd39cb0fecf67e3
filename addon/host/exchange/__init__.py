"""MIDI into a scene, and its cues out to other programs."""
