"""Panels for anchors."""

CLASSES: tuple[type, ...] = ()
