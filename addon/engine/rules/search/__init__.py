"""Finds values for the unknowns. Nothing here knows about music beyond the time of each unknown."""
