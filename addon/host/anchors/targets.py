"""Plain values that say what an anchor should be attached to."""

from fractions import Fraction
from typing import Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError
from ..compat import STRIP_TYPE, Strip
from ..values import checked_text


class MarkerTarget(NamedTuple):
    marker: Any
    offset: float = 0


class EdgeTarget(NamedTuple):
    strip: Strip
    edge: str
    offset: float = 0


class StripFrameTarget(NamedTuple):
    strip: Strip
    frame: float
    offset: float = 0


class ShotChangeTarget(NamedTuple):
    strip: Strip
    source_frame: int
    """The first frame of the new shot, counted from 0 in the movie file."""


class KeyframeTarget(NamedTuple):
    owner: Any
    data_path: str
    key_index: int
    array_index: int | None = None
    action: Any = None
    nla_strip: str = ""
    scene_strip: Strip = None
    repeat: int = 0
    phase: float = 0
    offset: float = 0


Target = (
    str
    | int
    | float
    | Fraction
    | bpy.types.TimelineMarker
    | MarkerTarget
    | EdgeTarget
    | StripFrameTarget
    | ShotChangeTarget
    | KeyframeTarget
)


def marker(name_or_marker: str | bpy.types.TimelineMarker, *, offset: float = 0) -> MarkerTarget:
    """A marker, or the moment `offset` frames after it."""
    return MarkerTarget(name_or_marker, offset)


def strip_edge(strip: Strip, edge: str, *, offset: float = 0) -> EdgeTarget:
    """A strip's "start" (its first frame) or "end" (the frame after its last)."""
    if edge not in ("start", "end"):
        raise CuesmithError(f"A strip's edge is 'start' or 'end', not {edge!r}.")
    return EdgeTarget(_checked_strip(strip), edge, offset)


def strip_frame(strip: Strip, frame: float, *, offset: float = 0) -> StripFrameTarget:
    """The piece of a strip's content that is now at timeline frame `frame`."""
    return StripFrameTarget(_checked_strip(strip), frame, offset)


def keyframe(
    obj: bpy.types.ID,
    data_path: str,
    index: int,
    *,
    array_index: int | None = None,
    action: bpy.types.Action | None = None,
    nla_strip: str = "",
    scene_strip: Strip = None,
    repeat: int = 0,
    offset: float = 0,
) -> KeyframeTarget:
    """Keyframe number `index` of a property, counted in time order from 0, or back from -1.

    The property may belong to `obj`, to its data (a camera's "lens") or to its shape keys. The other
    options choose where there are several: a channel such as 2 for Z, an action or the name of an NLA
    strip, a scene strip that shows the keyframe, and a repeat of a cycle, from 0.
    """
    if not isinstance(obj, bpy.types.ID):
        raise CuesmithError(f"A keyframe belongs to an object or another data-block, not to {obj!r}.")
    checked_text(data_path, "A data path")
    if not isinstance(repeat, int):
        raise CuesmithError(f"A repeat is a whole number, not {repeat!r}.")
    if scene_strip is not None:
        _checked_strip(scene_strip)
    return KeyframeTarget(
        obj, data_path, index, array_index, action, nla_strip, scene_strip, repeat, 0, offset
    )


def _checked_strip(strip: Strip) -> Strip:
    if not isinstance(strip, STRIP_TYPE):
        raise CuesmithError(f"Expected a strip of the sequencer, not {strip!r}.")
    return strip
