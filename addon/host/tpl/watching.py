"""The properties that a script reads: their values frame by frame, and their keyframes."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.tpl.events import PROPERTY_CHANGE
from ...engine.tpl.interests import Interests
from ..anchors import Timeline
from ..anchors.curves import Curve, curves_of
from ..anchors.scene_strips import frame_through, scenes_with, strips_showing
from ..strip_time import StripTime
from ..tempo import typed_value
from ..timing import CueTiming

_KEYS_BEYOND = 8
_KEY_SETTINGS = ("interpolation", "easing", "back", "amplitude", "period")
_AUTOMATIC_HANDLES = ("AUTO", "AUTO_CLAMPED", "VECTOR")


def describe_property(watched: Any, timing: CueTiming, interests: Interests) -> dict[str, Any]:
    """One of job["source"]["properties"], with only as much as the script asks for."""
    described = {"name": watched.name, "values": [[0.0, 0]], "keys": []}
    reads, listens = (interests.wants(event, watched.name) for event in (PROPERTY_CHANGE, "keyframe"))
    if not (reads or listens):
        return described
    address = (watched.owner, watched.data_path, watched.array_index)
    try:
        curves = find_curves(timing.timeline, *address)
        if not curves:
            return described | {"values": [[0.0, unkeyed_value(*address)]]}
    except CuesmithError as error:
        raise CuesmithError(f"Property '{watched.name}': {error}") from None
    shown = _strips_showing(watched.owner, timing.timeline)
    if reads and not (shown or curves[0].nla_strip or curves[0].fcurve.modifiers):
        described["shape"] = _shape(curves[0], timing)
    elif reads:
        described["values"] = sample_property(watched, timing)
    if listens:
        described["keys"] = _keys(curves, shown, timing)
    return described


def sample_property(watched: Any, timing: CueTiming) -> list[list[float]]:
    """The [seconds, value] changes of a property that has keyframes."""
    curves = find_curves(timing.timeline, watched.owner, watched.data_path, watched.array_index)
    return list(_changes(_value_by_frame(curves), _strips_showing(watched.owner, timing.timeline), timing))


def _strips_showing(owner: bpy.types.ID, timeline: Timeline) -> list[StripTime]:
    """The scene strips that show the owner, highest first. Empty if it is in the edit's own scene."""
    scenes = scenes_with(timeline, owner)
    shown = [] if timeline.scene in scenes else strips_showing(timeline, scenes)
    return sorted(shown, key=lambda time: time.strip.channel, reverse=True)


def _shape(curve: Curve, timing: CueTiming) -> list[Any]:
    """What decides a plain curve within the cue. Single-precision samples would change if both moved."""
    start, points = float(timing.start_frame), curve.fcurve.keyframe_points
    frames = [frame for frame, _ in curve.keys]
    # Keys further off still bend the automatic handles of those nearer, but too little to hear.
    first = max(0, bisect_right(frames, start) - _KEYS_BEYOND)
    last = bisect_right(frames, float(timing.end_frame)) + _KEYS_BEYOND
    shape: list[Any] = [curve.fcurve.extrapolation, curve.fcurve.auto_smoothing]
    for key in points[first:last]:
        shape.append([round(key.co.x - start, 2), key.co.y, *(getattr(key, name) for name in _KEY_SETTINGS)])
        for kind, handle in (
            (key.handle_left_type, key.handle_left),
            (key.handle_right_type, key.handle_right),
        ):
            shape.append(kind if kind in _AUTOMATIC_HANDLES else [round(handle.x - key.co.x, 2), handle.y])
    return shape


def find_curves(
    timeline: Timeline, owner: bpy.types.ID | None, data_path: str, array_index: int
) -> list[Curve]:
    if owner is None:
        raise CuesmithError("It has no owner. Choose one in the Script panel.")
    return [
        curve
        for curve in curves_of(timeline, owner)
        if (curve.data_path, curve.array_index) == (data_path, array_index)
        and curve.keys
        and not curve.fcurve.mute
    ]


def unkeyed_value(owner: bpy.types.ID, data_path: str, array_index: int) -> float:
    for holder in filter(None, (owner, getattr(owner, "data", None))):
        animation = getattr(holder, "animation_data", None)
        if animation and data_path and animation.drivers.find(data_path, index=array_index):
            raise CuesmithError("It is set by a driver. Bake it to keyframes, or read what drives it.")
        with suppress(ValueError, TypeError, IndexError, KeyError):
            value = holder.path_resolve(data_path)
            if not isinstance(value, str):
                return _rounded(value if isinstance(value, int | float) else value[array_index])
    raise CuesmithError(f"'{owner.name}' has no number at '{data_path}', index {array_index}.")


def _rounded(value: float) -> float:
    number = typed_value(float(value))
    return int(number) if number.is_integer() else number


def _value_by_frame(curves: list[Curve]) -> Callable[[float], float]:
    """The assigned action's curve, or else that of the NLA strip that began last."""
    if curves[0].nla_strip is None:
        return curves[0].fcurve.evaluate
    curves = sorted(curves, key=lambda curve: curve.nla_strip.frame_start, reverse=True)

    def value(frame: float) -> float:
        curve = next((curve for curve in curves if curve.nla_strip.frame_start <= frame), curves[-1])
        strip = curve.nla_strip
        first, last = strip.action_frame_start, strip.action_frame_end
        played = (min(max(frame, strip.frame_start), strip.frame_end) - strip.frame_start) / strip.scale
        if last > first and played:
            played = played % (last - first) or (last - first) * (frame >= strip.frame_end)
        return curve.fcurve.evaluate(last - played if strip.use_reverse else first + played)

    return value


def _changes(
    value_at: Callable[[float], float], shown: list[StripTime], timing: CueTiming
) -> Iterator[list[float]]:
    """Each frame's value where it differs from the one before. Between scene strips the value holds."""
    start, rate = float(timing.start_frame), float(timing.frame_rate)
    held = None
    for frame in range(math.floor(timing.start_frame), math.ceil(timing.end_frame)):
        if not shown:
            value = _rounded(value_at(frame))
        elif time := next((time for time in shown if time.left <= frame < time.right), None):
            value = _rounded(value_at(time.position_at(frame) + time.strip.scene.frame_start))
        else:
            value = _rounded(value_at(shown[0].strip.scene.frame_start)) if held is None else held
        if value != held:
            held = value
            yield [max(0.0, round(frame - start, 3) / rate), value]


def _keys(curves: list[Curve], shown: list[StripTime], timing: CueTiming) -> list[list[float]]:
    ends = [
        time.position_at(at) + time.strip.scene.frame_start
        for time in shown
        for at in (time.left, time.right)
    ]
    last_frame = max(ends, default=float(timing.end_frame))
    value_by_frame = {}
    for curve in curves:
        for key_frame, value in curve.keys:
            for repeat in count():
                scene_frame = curve.scene_frame(key_frame, repeat)
                if scene_frame is None or scene_frame > last_frame or (repeat and len(curve.keys) < 2):
                    break
                for frame in [frame_through(time, scene_frame) for time in shown] or [scene_frame]:
                    if frame is not None and timing.start_frame <= frame < timing.end_frame:
                        value_by_frame[round(frame - float(timing.start_frame), 3)] = _rounded(value)
    return [[frames / float(timing.frame_rate), value] for frames, value in sorted(value_by_frame.items())]
