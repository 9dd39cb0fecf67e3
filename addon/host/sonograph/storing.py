"""Checks the values that a script gives, and writes them to a sonograph's properties."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.sonograph.settings import (
    CHOICES,
    check_values,
)
from ..cues import find_cue
from .reading import PLAIN_NAMES

_LIST_FIELDS = (
    "frequencies",
    "partials",
    "chords",
    "fm_indices",
    "waveform_harmonics",
    "fm_waveform_harmonics",
)


def sonograph_of(scene: bpy.types.Scene, cue: Any) -> Any:
    """The stored settings of a sonograph cue, given itself or its name."""
    cue = find_cue(scene, cue)
    if cue.source != "SONOGRAPH":
        raise CuesmithError(f"Cue '{cue.name}' is not a sonograph.")
    return cue.sonograph


def _as_stored(name: str, value: Any) -> Any:
    if name in _LIST_FIELDS and isinstance(value, Iterable) and not isinstance(value, str):
        return " ".join(map(str, value))
    return str(value).lower() if name in CHOICES else value


def checked_settings(values: Mapping[str, Any], group: Any, *, also: Sequence[str] = ()) -> dict[str, Any]:
    values = {name: _as_stored(name, value) for name, value in values.items()}
    check_values(values, group)
    for name in values.keys() - {*PLAIN_NAMES[group], *also}:
        raise CuesmithError(f"'{name}' comes from the cue, and cannot be set here.")
    return values


def store(stored: Any, values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        if isinstance(value, dict):
            store(getattr(stored, name), value)
        else:
            setattr(stored, name, value.upper() if name in CHOICES else value)
