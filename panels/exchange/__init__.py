"""Panels for exchange."""

CLASSES: tuple[type, ...] = ()
