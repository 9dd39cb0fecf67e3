"""How far a request lets the tempo move, and the checks on its numbers."""

import math

from ..errors import CuesmithError, LimitError
from ..timing.tempo import TempoCurve
from .lengths import SLACK_BEATS
from .request import HIT_KINDS, TEMPO_MODES, FitError, FitRequest

MAX_HITS = 5_000
MAX_SECONDS = 24 * 3600
MAX_BPM = 10_000


def check_request(request: FitRequest) -> None:
    if not request.seconds > 0:
        raise FitError("The cue has no length. Put its end after its start.")
    if request.seconds > MAX_SECONDS or len(request.hits) > MAX_HITS:
        raise LimitError(f"A cue can last {MAX_SECONDS // 3600} hours and have {MAX_HITS:,} hits at most.")
    if request.mode not in TEMPO_MODES:
        raise CuesmithError(f"The tempo mode must be one of {', '.join(TEMPO_MODES)}, not '{request.mode}'.")
    for tolerance in (request.shorter_seconds, request.longer_seconds):
        if tolerance is not None and not 0 <= tolerance <= MAX_SECONDS:
            raise CuesmithError(f"A tolerance must be from 0 to {MAX_SECONDS:,} seconds, not {tolerance:g}.")
    for hit in request.hits:
        if hit.kind not in HIT_KINDS:
            raise CuesmithError(f"The kind of '{hit.name}' must be one of {', '.join(HIT_KINDS)}.")
        if not (math.isfinite(hit.seconds + hit.weight + hit.tolerance_seconds)) or (
            min(hit.weight, hit.tolerance_seconds) < 0
        ):
            raise CuesmithError(
                f"The hit '{hit.name}' needs a time, and a weight and tolerance of 0 or more."
            )
    _check_tempo(request)


def _check_tempo(request: FitRequest) -> None:
    points, (slowest, fastest) = request.tempo.points, request.bpm_range
    if not (slowest > 0 and fastest <= MAX_BPM):
        raise CuesmithError(f"The tempo range must lie above 0 and within {MAX_BPM:,} bpm.")
    if slowest > fastest:
        raise CuesmithError(f"The slowest tempo, {slowest:g} bpm, is above the fastest, {fastest:g} bpm.")
    for index in (*request.pinned_points, *([request.point_index] if request.mode == "point" else [])):
        if not 0 <= index < len(points):
            raise CuesmithError(f"There is no tempo point {index + 1}: the curve has {len(points)}.")
    if request.mode == "leave":
        return
    movable = set(movable_points(request))
    if not movable and request.mode != "shape":
        raise FitError("The tempo cannot be fitted, as the points that would move are pinned. Unpin one.")
    for index, point in enumerate(points):
        if index not in movable and not slowest <= point.bpm <= fastest:
            raise FitError(
                f"Tempo point {index + 1} stays at {point.bpm:g} bpm, outside the range of {slowest:g} to "
                f"{fastest:g} bpm. Move the point or widen the range."
            )


def movable_points(request: FitRequest) -> list[int]:
    indices = [request.point_index] if request.mode == "point" else range(len(request.tempo.points))
    pinned = set(request.pinned_points)
    return [index for index in indices if index not in pinned]


def scaled_curve(request: FitRequest, factor: float) -> TempoCurve:
    """The wanted curve with its movable points multiplied."""
    movable = set(movable_points(request))
    return TempoCurve(
        (seconds, bpm * factor if index in movable else bpm)
        for index, (seconds, bpm) in enumerate(request.tempo.points)
    )


def factor_range(request: FitRequest) -> tuple[float, float]:
    """The factors for `scaled_curve` that keep the tempo in range."""
    slowest, fastest = request.bpm_range
    tempos = [request.tempo.points[index].bpm for index in movable_points(request)]
    least, most = slowest / min(tempos), fastest / max(tempos)
    if least > most:
        raise FitError(
            f"No scaling brings the whole curve within {slowest:.4g} to {fastest:.4g} bpm. Widen the range."
        )
    return least, most


class Leeway:
    """The wanted curve, and the slowest and fastest that the request's mode can make of it."""

    def __init__(self, request: FitRequest) -> None:
        check_request(request)
        self.wanted = request.tempo
        if request.mode in ("scale", "point"):
            self.slowest, self.fastest = (scaled_curve(request, factor) for factor in factor_range(request))
        else:
            self.slowest, self.fastest = map(TempoCurve.constant, request.bpm_range)

    def beats_range(self, start_seconds: float, end_seconds: float) -> tuple[float, float]:
        return (
            self.slowest.beats_between(start_seconds, end_seconds),
            self.fastest.beats_between(start_seconds, end_seconds),
        )

    def allows(self, beats: float, start_seconds: float, end_seconds: float) -> bool:
        fewest, most = self.beats_range(start_seconds, end_seconds)
        return fewest - SLACK_BEATS <= beats <= most + SLACK_BEATS

    def change(self, beats: float, start_seconds: float, end_seconds: float) -> float:
        """The mean change of tempo that plays `beats` between two times."""
        wanted_beats = self.wanted.beats_between(start_seconds, end_seconds)
        return beats / wanted_beats - 1 if wanted_beats > 0 else 0.0
