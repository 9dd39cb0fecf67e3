"""Operators for tpl."""

CLASSES: tuple[type, ...] = ()
