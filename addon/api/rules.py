"""Scripting: rules."""

__all__: list[str] = []
