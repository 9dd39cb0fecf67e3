"""Composing by rules, after Torsten Anders: scores with unknowns, rules about them, and search."""
