"""Panels for tapestry."""

CLASSES: tuple[type, ...] = ()
