"""Turning found moments into hits of a cue."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from typing import Any, NamedTuple

import bpy

from ...engine.errors import LimitError
from ..anchors import LostAnchorError, Target, Timeline
from ..cues import add_hit, enum_choice
from ..properties.hit import HIT_KINDS

MAX_NEW_HITS = 1000
FOUND_KINDS = tuple(item for item in HIT_KINDS if item[0] != "ONE_OFF")
"""A one-off needs a motif, which is chosen afterwards."""
_SAME_FRAME = 0.5


class Moment(NamedTuple):
    frame: float
    target: Target
    name: str = ""


def checked_kind(kind: str) -> str:
    return enum_choice(kind, FOUND_KINDS, "a kind of hit")


def listed(items: Any) -> list[Any]:
    """Scripts may give one marker, strip or object where several are expected."""
    return (
        list(items)
        if isinstance(items, Iterable | bpy.types.bpy_prop_collection) and not isinstance(items, str)
        else [items]
    )


def cue_span(timeline: Timeline, cue: Any) -> tuple[float, float]:
    return float(timeline.frame_of(cue.start)), float(timeline.frame_of(cue.end))


def add_moments(
    timeline: Timeline, cue: Any, moments: Iterable[Moment], *, stem: str, kind: str
) -> list[Any]:
    """Add hits for the moments inside the cue that have none yet. Unnamed ones become `stem`_1 and so on."""
    scene: bpy.types.Scene = timeline.scene
    kind = checked_kind(kind)
    new = _new_moments(timeline, cue, moments)
    taken = set(cue.hits.keys())
    free_names = (name for number in count(1) if (name := f"{stem}_{number}") not in taken)
    first = len(cue.hits)
    try:
        for moment in new:
            add_hit(
                scene, cue, moment.target, name=moment.name or next(free_names), kind=kind, timeline=timeline
            )
    except BaseException:
        while len(cue.hits) > first:
            cue.hits.remove(first)
        raise
    # Growing the list moves its items, so the new ones are fetched only now.
    return cue.hits[first:]


def _new_moments(timeline: Timeline, cue: Any, moments: Iterable[Moment]) -> list[Moment]:
    start, end = cue_span(timeline, cue)
    frames = []
    for hit in cue.hits:
        with suppress(LostAnchorError):
            frames.append(float(timeline.frame_of(hit.anchor)))
    new: list[Moment] = []
    for moment in sorted(moments, key=lambda moment: moment.frame):
        is_taken = (abs(moment.frame - frame) < _SAME_FRAME for frame in reversed(frames))
        if start < moment.frame < end and not any(is_taken):
            new.append(moment)
            frames.append(moment.frame)
            if len(new) > MAX_NEW_HITS:
                raise LimitError(f"That would add more than {MAX_NEW_HITS:,} hits to one cue. Select less.")
    return new
