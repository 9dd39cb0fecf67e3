"""Where each hit of a cue is, and by how many frames the music misses it."""

from typing import Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError
from ..anchors import Timeline
from ..status_cache import cue_status

_EXACT_FRAMES = 0.02


class HitReport(NamedTuple):
    frame: float | None
    """None if the anchor is lost."""
    error_frames: float | None = None
    """Above zero when the music is late. None where no fit answers the hit."""
    is_outside: bool = False
    is_missed: bool = False

    @property
    def is_lost(self) -> bool:
        return self.frame is None

    @property
    def brief(self) -> str:
        if self.is_lost or self.is_outside:
            return "lost" if self.is_lost else "outside"
        if self.error_frames is None:
            return ""
        return f"{self.error_frames:+.1f} fr" if self.error_frames else "exact"

    @property
    def sentence(self) -> str:
        if self.is_outside:
            return "This hit lies outside the cue."
        if not self.error_frames:
            return ""
        side = "late" if self.error_frames > 0 else "early"
        return f"The music is {abs(self.error_frames):.2f} frames {side}."


def hit_reports(scene: bpy.types.Scene, cue: Any) -> list[HitReport]:
    """One for each of `cue.hits`. Errors are those of the fit that an update would render now."""
    timeline = Timeline(scene)
    start, end, *frames = (
        _frame(timeline, anchor) for anchor in (cue.start, cue.end, *(hit.anchor for hit in cue.hits))
    )
    errors = _errors_in_frames(scene, cue)
    reports = []
    for hit, frame in zip(cue.hits, frames, strict=True):
        if frame is None:
            reports.append(HitReport(None, is_missed=True))
        elif start is not None and end is not None and not start <= frame <= end:
            reports.append(HitReport(frame, is_outside=True, is_missed=True))
        else:
            error = errors.get(hit.name)
            allowed = 0 if hit.is_hard else hit.tolerance_frames + _EXACT_FRAMES
            reports.append(HitReport(frame, error, is_missed=abs(error or 0) > allowed))
    return reports


def _frame(timeline: Timeline, anchor: Any) -> float | None:
    try:
        return float(timeline.frame_of(anchor))
    except CuesmithError:
        return None


def _errors_in_frames(scene: bpy.types.Scene, cue: Any) -> dict[str, float]:
    from ...engine.fitting.spans import placed_hits
    from ..sources.score import fitted_job

    status = cue_status(scene, cue)
    if cue.source != "SCORE" or status.job is None or status.picture is None:
        return {}
    try:
        plan, request, fit = fitted_job(cue, status.job)
    except CuesmithError:  # The cue's own panel says what is wrong.
        return {}
    placed = placed_hits(plan, request)
    errors = {
        hit.name: hit.error_seconds * status.picture.frame_rate
        for index, hit in enumerate(fit.hits)
        if index in placed or request.hits[index].kind != "none"
    }
    return {name: error if abs(error) > _EXACT_FRAMES else 0.0 for name, error in errors.items()}
