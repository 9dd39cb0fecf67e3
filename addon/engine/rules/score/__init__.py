"""Scores with unknowns, and the contexts through which rules reach their notes."""
