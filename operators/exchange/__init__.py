"""Operators for exchange."""

CLASSES: tuple[type, ...] = ()
