"""The frames at which the edit changes from one shot to another."""

from collections import defaultdict
from typing import Any, NamedTuple

from .. import compat
from ..anchors import Timeline
from ..muting import is_muted
from ..strip_time import StripTime
from ..timing import CueTiming

_MOVING_TYPES = ("MOVIE", "MOVIECLIP", "SCENE", "IMAGE")
_COVERING_BLENDS = ("REPLACE", "CROSS", "ALPHA_OVER")


class _Shot(NamedTuple):
    rank: tuple[int, ...]
    """Of the shots at a frame, the one that ranks highest is the picture."""
    time: StripTime


def cuts_within(timing: CueTiming) -> list[tuple[int, str]]:
    """The cuts after the cue's first frame, each with the name of the strip that it cuts to, if any."""
    memo = timing.timeline.memo
    if "cuts" not in memo:
        memo["cuts"] = _all_cuts(timing.timeline)
    return [(frame, name) for frame, name in memo["cuts"] if timing.start_frame < frame < timing.end_frame]


def _all_cuts(timeline: Timeline) -> list[tuple[int, str]]:
    edges: defaultdict[int, list[_Shot]] = defaultdict(list)
    for strip in timeline.strips:
        if shot := _shot(timeline, strip):
            edges[shot.time.left].append(shot)
            edges[shot.time.right].append(shot)
    cuts = []
    showing: set[_Shot] = set()
    before = None
    for frame in sorted(edges):
        showing.symmetric_difference_update(edges[frame])
        now = max(showing, key=lambda shot: shot.rank).time if showing else None
        if now is not before and not (now and before and _carries_on(before, now, frame)):
            cuts.append((frame, now.strip.name if now else ""))
        before = now
    return cuts


def _shot(timeline: Timeline, strip: compat.Strip) -> _Shot | None:
    if strip.type not in (*_MOVING_TYPES, "COLOR") or strip.blend_type not in _COVERING_BLENDS:
        return None
    time = timeline.time_of(strip)
    if is_muted(strip) or not time.is_visible:
        return None
    channels: list[int] = []
    level = strip
    while level is not None:
        channels.insert(0, level.channel)
        level = level.parent_meta()
    if not time.is_still:
        return _Shot((2, *channels), time)
    # A still over other picture is most often a logo or a caption, and a colour a backdrop or a fade.
    return _Shot((strip.type == "IMAGE", *(-channel for channel in channels)), time)


def _source(strip: compat.Strip) -> Any:
    if strip.type == "IMAGE":
        return strip.directory, strip.elements[0].filename
    if strip.type == "SCENE":
        return strip.scene, strip.scene_camera
    return tuple(strip.color) if strip.type == "COLOR" else getattr(strip, "filepath", strip)


def _carries_on(before: StripTime, after: StripTime, frame: int) -> bool:
    """Whether a strip was only split here, which nobody sees."""
    if _source(before.strip) != _source(after.strip):
        return False
    return after.is_still or abs(after.position_at(frame) - before.position_at(frame)) < 0.5
