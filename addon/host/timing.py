"""Where a cue's anchors are now."""

from fractions import Fraction
from typing import Any, NamedTuple

import bpy

from ..engine.errors import CuesmithError, LimitError
from ..engine.timing.frames import exact_frame_rate
from .anchors import LostAnchorError, Timeline
from .tapestry.ownership import own_templates

MAX_CUE_HOURS = 3


class HitTiming(NamedTuple):
    hit: Any
    frame: Fraction
    seconds: Fraction


class CueTiming(NamedTuple):
    cue: Any
    timeline: Timeline
    frame_rate: Fraction
    start_frame: Fraction
    end_frame: Fraction
    seconds: Fraction
    hits: list[HitTiming]
    """In time order. A re-edit can leave some outside the cue."""

    def seconds_at(self, frame: Fraction | float) -> Fraction:
        """The time of a frame, from the start of the cue."""
        return (Fraction(frame) - self.start_frame) / self.frame_rate

    def frame_at(self, seconds: float) -> float:
        return float(self.start_frame) + seconds * float(self.frame_rate)

    def carried_frames(self, owner: Any) -> int:
        """How far the keyframes on `owner` have yet to move: those on a cue that moved whole go with it."""
        render = self.cue.render
        shift = self.start_frame // 1 - render.start_frame
        moved_whole = render.job_hash and render.length_frames == round(self.end_frame - self.start_frame)
        if not (shift and moved_whole):
            return 0
        paths = tuple(f"{part.path_from_id()}." for part in self.carried_parts())
        return shift if f"{owner.path_from_id()}.".startswith(paths) else 0

    def carried_parts(self) -> list[Any]:
        """All whose keyframes go with the cue."""
        return [self.cue, *own_templates(self.cue)]


def scene_frame_rate(scene: bpy.types.Scene) -> Fraction:
    return exact_frame_rate(scene.render.fps, scene.render.fps_base)


def _seconds_between(start: Fraction, end: Fraction, rate: Fraction) -> Fraction:
    """`(end - start) / rate` in one step, as fractions are slow and every staleness check needs hundreds."""
    (a, b), (c, d), (e, f) = start.as_integer_ratio(), end.as_integer_ratio(), rate.as_integer_ratio()
    return Fraction((c * b - a * d) * f, b * d * e)


def _frame_of(timeline: Timeline, anchor: Any, role: str) -> Fraction:
    try:
        return timeline.frame_of(anchor)
    except LostAnchorError as error:
        raise LostAnchorError(f"{role}: {error}") from None


def cue_timing(scene: bpy.types.Scene, cue: Any, timeline: Timeline | None = None) -> CueTiming:
    """Resolve a cue's anchors. Pass one `timeline` when asking about many cues."""
    timeline = timeline or Timeline(scene)
    rate = scene_frame_rate(scene)
    start, end = _frame_of(timeline, cue.start, "Start"), _frame_of(timeline, cue.end, "End")
    seconds = _seconds_between(start, end, rate)
    if seconds <= 0:
        raise CuesmithError(
            f"The end (frame {float(end):g}) must come after the start (frame {float(start):g})."
        )
    if seconds > MAX_CUE_HOURS * 3600:
        raise LimitError(f"The cue is longer than the limit of {MAX_CUE_HOURS} hours. Split it into several.")
    frames = sorted(
        ((_frame_of(timeline, hit.anchor, f"Hit '{hit.name}'"), hit) for hit in cue.hits),
        key=lambda pair: float(pair[0]),
    )
    hits = [HitTiming(hit, frame, _seconds_between(start, frame, rate)) for frame, hit in frames]
    return CueTiming(cue, timeline, rate, start, end, seconds, hits)
