"""Operators for tapestry."""

CLASSES: tuple[type, ...] = ()
