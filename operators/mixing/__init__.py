"""Operators for mixing."""

CLASSES: tuple[type, ...] = ()
