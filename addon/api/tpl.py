"""Scripting: tpl."""

__all__: list[str] = []
