"""Panels for mixing."""

CLASSES: tuple[type, ...] = ()
