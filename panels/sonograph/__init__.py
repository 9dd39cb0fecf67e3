"""Panels for sonograph."""

CLASSES: tuple[type, ...] = ()
