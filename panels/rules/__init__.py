"""Panels for rules."""

CLASSES: tuple[type, ...] = ()
