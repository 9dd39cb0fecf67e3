"""Scripting: mixing."""

__all__: list[str] = []
