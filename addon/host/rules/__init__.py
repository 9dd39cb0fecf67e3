"""Composing by rules in a scene: what to search for, the search, and its results."""
