"""The active cue's tempo curve, on the timeline's time axis."""

import math
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from ...engine.errors import CuesmithError
from ...engine.timing.tempo import TempoCurve
from ..pixels import Rect
from ..properties.cue import MAX_BPM, MIN_BPM
from ..sources.score import fitted_job
from ..status import CueStatus, Picture
from ..tempo import active_point, fitting_bpm, wanted_tempo
from .viewport import Viewport

HEAD_PIXELS = 18
PICK_PIXELS = 9
_MARGIN_PIXELS = 10
_MIN_RANGE_SHARE = 0.15
_FITS_WITHIN_BPM = 0.001


class Handle(NamedTuple):
    point_index: int | None
    """None stands for the tempo of a cue that has no points."""
    seconds: float
    bpm: float
    is_pinned: bool
    is_active: bool


class Tempos(NamedTuple):
    picture: Picture
    wanted: TempoCurve
    handles: tuple[Handle, ...]
    played: TempoCurve | None
    """What the fit made of the wanted curve."""
    length_beats: Fraction | None
    exact_bpm: float | None
    """The tempo of the active point at which the music lasts as long as the picture."""

    @property
    def active(self) -> Handle:
        return next((handle for handle in self.handles if handle.is_active), self.handles[0])

    @property
    def is_exact(self) -> bool:
        return self.exact_bpm is not None and abs(self.exact_bpm - self.active.bpm) <= _FITS_WITHIN_BPM

    @property
    def bpm_range(self) -> tuple[float, float]:
        tempos = [point.bpm for curve in (self.wanted, self.played) if curve for point in curve.points]
        middle = (min(tempos) + max(tempos)) / 2
        # A hint far off would flatten the curve; it is then shown at the edge.
        if self.exact_bpm and abs(self.exact_bpm - middle) < middle / 2:
            tempos.append(self.exact_bpm)
        low, high = min(tempos), max(tempos)
        spare = max(middle * _MIN_RANGE_SHARE - (high - low) / 2, (high - low) / 10)
        return low - spare, high + spare


def cue_tempos(cue: Any, now: CueStatus) -> Tempos | None:
    if now.picture is None:
        return None
    points = cue.tempo_points
    active = active_point(cue)
    handles = tuple(
        Handle(index, point.seconds, point.bpm, point.is_pinned, point == active)
        for index, point in enumerate(points)
    )
    played = length_beats = exact_bpm = None
    if cue.source == "SCORE" and now.job:
        with suppress(CuesmithError):  # the Score panel shows it
            _, request, fit = fitted_job(cue, now.job)
            played, length_beats = fit.tempo, fit.length_beats
            exact_bpm = fitting_bpm(cue, active, length_beats, request.seconds)
    return Tempos(
        now.picture,
        wanted_tempo(cue),
        handles or (Handle(None, 0.0, cue.bpm, False, True),),
        played,
        length_beats,
        exact_bpm if exact_bpm and MIN_BPM <= exact_bpm <= MAX_BPM else None,
    )


class LaneTarget(NamedTuple):
    kind: str
    """POINT, HINT, CURVE or GROUND."""
    handle: Handle | None = None


class Lane(NamedTuple):
    viewport: Viewport
    tempos: Tempos
    rect: Rect
    """The part of it that is in view."""
    low_bpm: float
    high_bpm: float

    @property
    def pixels_per_bpm(self) -> float:
        height = self.rect.height - (HEAD_PIXELS + 2 * _MARGIN_PIXELS) * self.viewport.scale
        return height / (self.high_bpm - self.low_bpm)

    def x_at(self, seconds: float) -> float:
        picture = self.tempos.picture
        return self.viewport.x_at(picture.start + seconds * picture.frame_rate)

    def seconds_at(self, x: float) -> float:
        picture = self.tempos.picture
        return (self.viewport.frame_at(x) - picture.start) / picture.frame_rate

    def y_at(self, bpm: float) -> float:
        shown = min(max(bpm, self.low_bpm), self.high_bpm)
        return (
            self.rect.bottom
            + _MARGIN_PIXELS * self.viewport.scale
            + (shown - self.low_bpm) * self.pixels_per_bpm
        )

    def bpm_at(self, y: float) -> float:
        return self.low_bpm + (y - self.y_at(self.low_bpm)) / self.pixels_per_bpm

    def place_of(self, handle: Handle) -> tuple[float, float]:
        """A cue's one tempo holds at all times, so its handle stands wherever it can be seen."""
        is_steady = handle.point_index is None
        return (self.rect.left + self.rect.right) / 2 if is_steady else self.x_at(handle.seconds), self.y_at(
            handle.bpm
        )

    @property
    def hint_place(self) -> tuple[float, float] | None:
        tempos = self.tempos
        if tempos.exact_bpm is None or tempos.is_exact:
            return None
        return self.place_of(tempos.active._replace(bpm=tempos.exact_bpm))

    def target_at(self, x: float, y: float) -> LaneTarget | None:
        reach = PICK_PIXELS * self.viewport.scale
        if not self.rect.contains(x, y):
            return None
        near = [(math.dist((x, y), self.place_of(each)), "POINT", each) for each in self.tempos.handles]
        if self.hint_place:
            # Where the two overlap, the point is the one meant.
            near.append((math.dist((x, y), self.hint_place) + reach / 3, "HINT", self.tempos.active))
        distance, kind, handle = min(near, key=lambda each: each[0])
        if distance <= reach:
            return LaneTarget(kind, handle)
        if hint := self.hint_place:
            # Its label stands on the side away from the point, and can be hit even when the ring is hidden.
            away = (y - hint[1]) * (1 if hint[1] > self.place_of(self.tempos.active)[1] else -1)
            if abs(x - hint[0]) <= 5 * reach and reach <= away <= 2.7 * reach:
                return LaneTarget("HINT", self.tempos.active)
        is_on_curve = abs(y - self.y_at(self.tempos.wanted.bpm_at(self.seconds_at(x)))) <= reach * 2 / 3
        return LaneTarget("CURVE" if is_on_curve else "GROUND")


def lay_out_lane(
    viewport: Viewport,
    tempos: Tempos,
    top: float,
    height_pixels: float,
    held: tuple[float, float] | None = None,
) -> Lane | None:
    """None when the cue is out of view. `held` is a range of tempos to keep in view, as during a drag."""
    picture, area, margin = tempos.picture, viewport.rect, PICK_PIXELS * viewport.scale
    # A cue that was cut shorter can have points past its end.
    last_frame = max(picture.end, picture.start + tempos.wanted.points[-1].seconds * picture.frame_rate)
    left = max(area.left, round(viewport.x_at(picture.start) - margin))
    right = min(area.right, round(viewport.x_at(last_frame) + margin))
    if right - left < 2 * margin:
        return None
    low, high = tempos.bpm_range
    if held:
        low, high = min(held[0], tempos.active.bpm), max(held[1], tempos.active.bpm)
    return Lane(
        viewport, tempos, Rect(left, top - round(height_pixels * viewport.scale), right, top), low, high
    )
