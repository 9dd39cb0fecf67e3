"""Which frame of its source a strip shows at each frame of the timeline, and the other way round.

Source frames count from 0 at the start of the file, image list or scene, whatever is trimmed away.
Those of a sound are frames of the scene. Stills and effects have no source: they count from their start.
"""

import math
from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise
from typing import Any

import bpy

from ..engine.timing.time_map import TimeMap
from . import compat
from .compat import CONTENT_DURATION, CONTENT_START, CONTENT_TRIM_START, LEFT_HANDLE, RIGHT_HANDLE, Strip
from .strip_internals import RetimingKey, length_and_own_rate, retiming_keys

_TYPES_WITH_SOURCE = frozenset({"MOVIE", "IMAGE", "SOUND", "SCENE", "META", "MOVIECLIP", "MASK"})
_SLACK_FRAMES = 1e-3
"""Blender does this arithmetic in single precision."""
_MAX_TRANSITION_STEPS = 256
_clip_rates: dict[tuple[str, str, int], float] = {}


class StripTime:
    """A strip's timing as rendered: with trims, retiming, reverse, Speed Control and the metas around it."""

    __slots__ = ("_first", "_maps", "is_still", "kind", "left", "right", "strip")

    def __init__(
        self, scene: bpy.types.Scene, strip: Strip, speed_controls: Mapping[Strip, Strip] | None = None
    ) -> None:
        """Pass `speed_controls_by_input(...)` when asking about many strips, as it visits them all."""
        if speed_controls is None:
            speed_controls = speed_controls_by_input(compat.all_strips(scene))
        self.strip = strip
        self.kind: str = strip.type
        self.left: int = getattr(strip, LEFT_HANDLE)
        self.right: int = getattr(strip, RIGHT_HANDLE)
        self.is_still = self.kind not in _TYPES_WITH_SOURCE or (
            self.kind == "IMAGE" and len(strip.elements) < 2
        )
        self._first = 0
        if self.is_still:
            self._maps = [TimeMap((self.left, self.left + 1), (0, 1))]
        else:
            # Blender pays no heed to the hold offset of a strip that shows another scene's strips.
            shows_strips = self.kind == "SCENE" and strip.scene_input == "SEQUENCER"
            self._first = 0 if shows_strips else getattr(strip, CONTENT_TRIM_START)
            self._maps = [_content_map(scene, strip, self.kind, self._first)]
        if speed_controls and strip in speed_controls:
            self._maps.append(_speed_map(scene, speed_controls[strip], strip))
        meta = strip.parent_meta()
        while meta is not None:
            self._enclose(scene, meta, speed_controls.get(meta))
            meta = meta.parent_meta()

    def _enclose(self, scene: bpy.types.Scene, meta: Strip, speed_control: Strip | None) -> None:
        maps = [_content_map(scene, meta, "META", getattr(meta, CONTENT_START))]
        if speed_control is not None:
            maps.append(_speed_map(scene, speed_control, meta))
        first, last = float(self.left), float(self.right)
        for time_map in maps:
            first, last = time_map.outer_at(first), time_map.outer_at(last)
        first, last = sorted((first, last))
        left, right = getattr(meta, LEFT_HANDLE), getattr(meta, RIGHT_HANDLE)
        self.left = math.ceil(min(max(first, left), right) - _SLACK_FRAMES)
        self.right = math.ceil(min(max(last, left), right) - _SLACK_FRAMES)
        self._maps += maps

    @property
    def is_visible(self) -> bool:
        """False for a strip that its meta strip has trimmed away."""
        return self.left < self.right

    @property
    def is_reversed(self) -> bool:
        return self.position_at(self.right) < self.position_at(self.left)

    def position_at(self, frame: float) -> float:
        """The place in the source, in frames and parts of one, that a timeline frame stands for."""
        for time_map in reversed(self._maps):
            frame = time_map.inner_at(frame)
        return frame

    def frame_at(self, position: float) -> float:
        """The earliest timeline frame that stands for a place in the source, even outside the handles."""
        for time_map in self._maps:
            position = time_map.outer_at(position)
        return position

    def source_frame(self, frame: float) -> int:
        """The source frame on screen at a timeline frame. A strip longer than its source holds the ends."""
        shown = math.floor(self.position_at(frame) + compat.frame_rounding(self.kind) + _SLACK_FRAMES)
        if self.is_still:
            return shown
        length, _ = _length_and_own_rate(self.strip, compat.content_start(self.strip))
        return max(min(shown, self._first + length - 1), self._first)

    def frame_showing(self, source_frame: float) -> int | None:
        """The first timeline frame that shows a source frame, or has passed it; None if it is trimmed away.

        `n - 0.5` asks for the change between source frames n - 1 and n, in whichever direction they play.
        """
        lead = compat.frame_rounding(self.kind) + _SLACK_FRAMES
        first = self.position_at(self.left) + lead
        if math.floor(first) == source_frame:
            return self.left
        is_behind = source_frame < first and self.is_reversed
        edge = math.floor(source_frame) + 1 if is_behind else math.ceil(source_frame)
        frame = self.frame_at(edge - lead)
        return math.ceil(frame) if self.left - 1 < frame <= self.right - 1 else None

    def describe(self) -> list[Any]:
        """Plain data that changes whenever the map does."""
        return [self.left, self.right, [[list(outer), list(inner)] for outer, inner in self._maps]]


def speed_controls_by_input(strips: Iterable[Strip]) -> dict[Strip, Strip]:
    """The Speed Control effects among `strips`, by the strip that each one retimes."""
    speed_control = compat.SPEED_CONTROL_TYPE
    return {strip.input_1: strip for strip in strips if type(strip) is speed_control and not strip.mute}


def _content_map(scene: bpy.types.Scene, strip: Strip, kind: str, first: float) -> TimeMap:
    """From the frames around a strip to its source, whose first untrimmed frame is called `first`."""
    start = getattr(strip, CONTENT_START)
    is_retimed = len(getattr(strip, "retiming_keys", ())) > 1
    rate, length = 1.0, 0
    if is_retimed or kind in ("MOVIE", "META"):
        length, has_own_rate = _length_and_own_rate(strip, start)
        if kind == "META":
            # Python cannot see a meta strip's retiming keys, only how long they make it.
            shortfall = compat.RETIMING_SHORTFALL_FRAMES
            rate = (length - shortfall) / max(_content_frames(strip) - shortfall, 1) or 1.0
        elif has_own_rate and kind == "MOVIE":
            rate = _clip_rate(strip, length) * scene.render.fps_base / scene.render.fps or 1.0
    if kind == "SOUND":
        start += getattr(strip, "sound_offset", 0.0) * scene.render.fps / scene.render.fps_base
    if is_retimed:
        positions, shares = zip(*_retiming_points(retiming_keys(strip)), strict=True)
        outer = tuple(start + position / rate for position in positions)
        inner = tuple(first + share * (length - compat.RETIMING_SHORTFALL_FRAMES) for share in shares)
    else:
        outer, inner = (start, start + 1), (first, first + rate)
    if kind != "SOUND" and strip.use_reverse_frames:
        mirror = 2 * start + _content_frames(strip) - 1
        return TimeMap(tuple(mirror - frame for frame in reversed(outer)), inner[::-1])
    return TimeMap(outer, inner)


def _content_frames(strip: Strip) -> float:
    """How long the untrimmed strip is on the timeline. In Blender 4.2 its duration leaves retiming out."""
    return (
        compat.right_frame(strip) + getattr(strip, compat.RIGHT_HANDLE_OFFSET) - compat.content_start(strip)
    )


def _length_and_own_rate(strip: Strip, start: float) -> tuple[int, bool]:
    return length_and_own_rate(strip, start) or (getattr(strip, CONTENT_DURATION), False)


def _clip_rate(strip: Strip, length: int) -> float:
    # Asking Blender opens the file, which is too slow to do after every edit.
    clip = (bpy.data.filepath, strip.filepath, length)
    if not _clip_rates.get(clip):
        _clip_rates[clip] = strip.fps
    return _clip_rates[clip]


def _retiming_points(keys: tuple[RetimingKey, ...]) -> list[tuple[float, float]]:
    points = [(keys[0].position, keys[0].share)]
    for index, (key, following) in enumerate(pairwise(keys)):
        if key.starts_transition and index > 0 and key.position > keys[index - 1].position:
            points += _transition_points(keys[index - 1], key, following)
        if following.position > points[-1][0]:
            points.append((following.position, following.share))
    return points


def _transition_points(
    before: RetimingKey, first: RetimingKey, last: RetimingKey
) -> list[tuple[float, float]]:
    """Points on the arc that leaves `first` at the speed it arrived with and bends evenly to `last`."""
    speed = (first.share - before.share) / (first.position - before.position)
    span = last.position - first.position
    bend = last.share - first.share - speed * span
    steps = min(math.ceil(span), _MAX_TRANSITION_STEPS)
    parts = (step / steps for step in range(1, steps))
    return [
        (first.position + part * span, first.share + part * speed * span + bend * part**2) for part in parts
    ]


def _speed_map(scene: bpy.types.Scene, effect: Strip, source: Strip) -> TimeMap:
    """From the frames of a Speed Control effect to the frames at which it reads its input."""
    left, right = getattr(effect, LEFT_HANDLE), getattr(effect, RIGHT_HANDLE)
    length = _content_frames(source)
    mode = effect.speed_control
    lag = compat.speed_control_lag_frames(source.type)
    if mode == "STRETCH":
        return TimeMap((left, right), (left - lag, getattr(source, CONTENT_START) + length - lag))
    name = {"MULTIPLY": "speed_factor", "FRAME_NUMBER": "speed_frame_number", "LENGTH": "speed_length"}[mode]
    path = effect.path_from_id(name)
    curve = next((curve for curve in compat.active_fcurves(scene) if curve.data_path == path), None)
    frames = (left, left + 1) if curve is None else tuple(range(left, right + 1))
    values = [getattr(effect, name) if curve is None else curve.evaluate(frame) for frame in frames]
    if mode == "MULTIPLY":
        return TimeMap(frames, tuple(accumulate(values[1:], initial=left - lag)))
    scale = length / 100 if mode == "LENGTH" else 1
    return TimeMap(frames, tuple(left - lag + value * scale for value in values))
