"""The piano roll: its layout, and what its gestures do to a motif. Nothing here draws."""
