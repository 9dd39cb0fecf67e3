"""Scripting: tapestry."""

__all__: list[str] = []
