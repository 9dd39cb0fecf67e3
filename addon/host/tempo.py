"""A cue's wanted tempo curve."""

from fractions import Fraction
from typing import Any

from ..engine.timing.tempo import TempoCurve
from .items import remove_item


def typed_value(value: float) -> float:
    """The number that was typed, from the single-precision one that Blender keeps."""
    return float(f"{value:.7g}")


def points_in_order(cue: Any) -> list[Any]:
    """The cue's tempo points in the order of its curve. The list keeps the order they were added in."""
    return sorted(cue.tempo_points, key=lambda point: point.seconds)


def active_point(cue: Any) -> Any | None:
    """None only for a cue that has no points."""
    points = cue.tempo_points
    return points[max(0, min(cue.active_tempo_point_index, len(points) - 1))] if points else None


def wanted_points(cue: Any) -> list[list[float]]:
    """The curve as a job holds it: [seconds, bpm] in time order. `TempoCurve` takes this as it is."""
    points = [[typed_value(point.seconds), typed_value(point.bpm)] for point in points_in_order(cue)]
    return points or [[0.0, typed_value(cue.bpm)]]


def wanted_tempo(cue: Any) -> TempoCurve:
    return TempoCurve(wanted_points(cue))


def fitting_bpm(cue: Any, point: Any, length_beats: Fraction, seconds: float) -> float | None:
    """The tempo at which `point` alone would make so many beats last so long. None if there is none."""
    index = points_in_order(cue).index(point) if cue.tempo_points else 0
    return wanted_tempo(cue).point_bpm_to_fit(index, float(length_beats), seconds)


def remove_point(cue: Any, index: int) -> None:
    """Remove a tempo point. The last one leaves its tempo to the cue."""
    if len(cue.tempo_points) == 1:
        cue.bpm = cue.tempo_points[0].bpm
    remove_item(cue, "tempo_points", index, active_name="active_tempo_point_index")


def set_steady_tempo(cue: Any, bpm: float) -> None:
    while cue.tempo_points:
        remove_point(cue, 0)
    cue.bpm = bpm


def add_point(cue: Any, seconds: float, bpm: float | None = None, *, pinned: bool = False) -> Any:
    """Add a tempo point, by default on the curve as it stands, and make it the active one."""
    bpm = wanted_tempo(cue).bpm_at(seconds) if bpm is None else bpm
    TempoCurve([(seconds, bpm)])  # refuses a tempo that Blender would clamp in silence
    if not cue.tempo_points and seconds > 0:
        cue.tempo_points.add().bpm = cue.bpm
    point = cue.tempo_points.add()
    point.seconds, point.bpm, point.is_pinned = seconds, bpm, pinned
    cue.active_tempo_point_index = len(cue.tempo_points) - 1
    return point
