"""Checks the values that scripts give. Blender would clamp a number in silence, or raise in its own terms."""

import math
from numbers import Integral, Real
from typing import Any

import bpy

from ..engine.errors import CuesmithError

_NO_LIMIT = 1e38


def checked_scene(scene: Any) -> bpy.types.Scene:
    if not isinstance(scene, bpy.types.Scene):
        raise CuesmithError(f"The first argument must be a scene, such as bpy.context.scene, not {scene!r}.")
    return scene


def checked_text(value: Any, what: str) -> str:
    if not isinstance(value, str) or "\0" in value:
        raise CuesmithError(f"{what} must be text, not {value!r}.")
    return value


def checked_whole(value: Any, what: str, low: int = 0, high: float = math.inf) -> int:
    if not isinstance(value, Integral) or not low <= int(value) <= high:
        raise CuesmithError(f"{what} must be a whole number {_range_text(low, high)}, not {value!r}.")
    return int(value)


def checked_number(value: Any, what: str, low: float = 0, high: float = _NO_LIMIT) -> float:
    if not isinstance(value, Real) or not low <= value <= high:  # type: ignore[operator]
        raise CuesmithError(f"{what} must be {_range_text(low, high)}, not {value!r}.")
    return float(value)


def _range_text(low: float, high: float) -> str:
    return f"from {low:.10g} " + ("up" if high >= _NO_LIMIT else f"to {high:.10g}")


def _checked(rna: bpy.types.Property, value: Any) -> Any:
    if rna.type == "FLOAT":
        return checked_number(value, rna.identifier, round(rna.hard_min, 6), round(rna.hard_max, 6))
    if rna.type == "INT":
        return checked_whole(value, rna.identifier, rna.hard_min, rna.hard_max)
    if rna.type == "STRING":
        return checked_text(value, rna.identifier)
    return bool(value) if rna.type == "BOOLEAN" else value


def assign(owner: Any, **values: Any) -> None:
    """Set all of these properties or, if one is of the wrong type or out of its range, none."""
    properties = owner.bl_rna.properties
    for name, value in [(name, _checked(properties[name], value)) for name, value in values.items()]:
        setattr(owner, name, value)
