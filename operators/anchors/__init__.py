"""Operators for anchors."""

CLASSES: tuple[type, ...] = ()
