"""Keyframes on Cuesmith's own properties and strips."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import bpy

from . import compat

if TYPE_CHECKING:
    from .timing import CueTiming

_STEPS_A_SEGMENT = 16
_JUST_BEFORE_FRAMES = 0.05  # clear of the 0.01 within which Blender takes a frame for the key itself


def find_fcurve(owner: Any, name: str, index: int = 0) -> bpy.types.FCurve | None:
    """The F-curve that animates the property `name` of `owner`."""
    candidates = [
        fcurve
        for fcurve in compat.active_fcurves(owner.id_data)
        if fcurve.data_path.endswith(name) and fcurve.array_index == index and not fcurve.mute
    ]
    # Finding a nested group's path is a search, so it is put off until a curve could match.
    path = owner.path_from_id(name) if candidates else ""
    return next((fcurve for fcurve in candidates if fcurve.data_path == path and not fcurve.is_empty), None)


def _corner_frames(fcurve: bpy.types.FCurve, first: float, last: float) -> Iterator[float]:
    """Frames between which the curve is as good as straight."""
    if fcurve.modifiers or not fcurve.keyframe_points:
        yield from (first + step for step in range(int(last - first)))
    for left, right in pairwise(fcurve.keyframe_points):
        start, end = left.co.x, right.co.x
        if end < first or start > last:
            continue
        steps = 1 if left.interpolation in ("LINEAR", "CONSTANT") else _STEPS_A_SEGMENT
        yield from (start + (end - start) * step / steps for step in range(steps + 1))
        if left.interpolation == "CONSTANT":
            yield end - _JUST_BEFORE_FRAMES


def _may_be_keyed(owner: Any, name: str, timing: "CueTiming") -> bool:
    """A quick no for most properties, however many curves the scene's strips have."""
    memo, key = timing.timeline.memo, (__name__, owner.id_data)
    if key not in memo:
        memo[key] = {fcurve.data_path.rpartition(".")[2] for fcurve in compat.active_fcurves(owner.id_data)}
    return name in memo[key]


def property_curve(
    owner: Any, name: str, timing: "CueTiming", *, index: int | None = None
) -> list[list[float]]:
    """A property over the cue, as [seconds, value] points joined by lines. One point if not keyed."""
    fcurve = find_fcurve(owner, name, index or 0) if _may_be_keyed(owner, name, timing) else None
    if fcurve is None:
        value = getattr(owner, name)
        return [[0.0, round(float(value if index is None else value[index]), 6)]]
    first = float(timing.start_frame) - timing.carried_frames(owner)
    last = first + float(timing.end_frame - timing.start_frame)
    frames = sorted(
        {first, last, *(frame for frame in _corner_frames(fcurve, first, last) if first < frame < last)}
    )
    rate = float(timing.frame_rate)
    # Rounded past Blender's single precision, so that keys that move with their cue keep its hash.
    return [[round((frame - first) / rate, 4), round(fcurve.evaluate(frame), 4)] for frame in frames]


def _fcurves_in(owner: Any) -> list[bpy.types.FCurve]:
    fcurves = compat.active_fcurves(owner.id_data)
    prefix = f"{owner.path_from_id()}." if fcurves else ""
    return [fcurve for fcurve in fcurves if fcurve.data_path.startswith(prefix)]


def first_key_frame(owner: Any) -> float:
    """Of every property in `owner`. 0 if none is keyed."""
    return min((key.co.x for fcurve in _fcurves_in(owner) for key in fcurve.keyframe_points), default=0.0)


def move_keys(owner: Any, new_frame: Callable[[float], float]) -> None:
    """Move the keyframes of every property in `owner`, each to `new_frame(frame)`."""
    for fcurve in _fcurves_in(owner):
        for key in fcurve.keyframe_points:
            shift = new_frame(key.co.x) - key.co.x
            for point in (key.co, key.handle_left, key.handle_right):
                point.x += shift
        fcurve.update()


def forget_item(owner: Any, list_name: str, index: int) -> None:
    """Before an item leaves a list: drop its keyframes, and renumber those of the items after it."""
    fcurves = compat.active_fcurves(owner.id_data)
    if not fcurves:
        return
    list_path = owner.path_from_id(list_name)
    for fcurve in fcurves:
        match = re.fullmatch(re.escape(list_path) + r"\[(\d+)\](.*)", fcurve.data_path)
        if match and int(match[1]) == index:
            compat.remove_fcurve(owner.id_data, fcurve)
        elif match and int(match[1]) > index:
            fcurve.data_path = f"{list_path}[{int(match[1]) - 1}]{match[2]}"
