"""Scripting: anchors."""

__all__: list[str] = []
