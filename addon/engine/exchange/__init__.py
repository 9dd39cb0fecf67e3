"""Music in and out of Cuesmith: MIDI, MusicXML, click tracks and cue sheets."""
