"""Operators for rules."""

CLASSES: tuple[type, ...] = ()
