"""Scripting: sonograph."""

__all__: list[str] = []
