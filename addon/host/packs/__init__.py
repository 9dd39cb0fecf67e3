"""Motif packs in Blender: finding them, scoring a cut with one, and saving one from a cue."""
