"""Motif packs: their text format, and laying their music over a cut."""
