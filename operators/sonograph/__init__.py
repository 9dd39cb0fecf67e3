"""Operators for sonograph."""

CLASSES: tuple[type, ...] = ()
