"""Panels for tpl."""

CLASSES: tuple[type, ...] = ()
