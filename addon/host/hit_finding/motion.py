"""Hits from animation: keyframes, and the peaks and contacts of a curve."""

import math
from collections.abc import Iterable, Iterator
from itertools import count, pairwise
from typing import Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError
from ...engine.timing.contacts import find_contacts, find_peaks
from ..anchors import Timeline
from ..anchors.curves import Curve, curves_of
from ..anchors.keyframes import matching_curves
from ..anchors.scene_strips import frame_through, scenes_with, strips_showing
from ..anchors.targets import KeyframeTarget, keyframe
from ..cues import find_cue
from ..muting import is_muted
from ..strip_time import StripTime
from ..values import checked_number
from .adding import Moment, add_moments, cue_span
from .selection import selected_keys

_SAMPLES_A_FRAME = 4
_MAX_SAMPLES_BETWEEN_KEYS = 512
_CONTEXT_FRAMES = 120
"""Looked at on each side of the cue, to see whole the movements that cross its ends."""


class _Place(NamedTuple):
    """A moment of a curve: `phase` of the way from a key to the next."""

    scene_frame: float
    key_index: int
    phase: float
    repeat: int


def hits_from_keyframes(
    scene: bpy.types.Scene, cue: Any, objects: Iterable[bpy.types.ID] | None = None, *, kind: str = "BEAT"
) -> list[Any]:
    """Add a hit on each selected keyframe of these objects, or of the selected ones, each time it plays."""
    timeline, cue = Timeline(scene), find_cue(scene, cue)
    moments: list[Moment] = []
    for owner, curve, indices in selected_keys(timeline, objects):
        stage = _Stage(timeline, cue, owner)
        moments += stage.moments(curve, stage.places(curve, [(index, 0.0) for index in indices]))
    return add_moments(timeline, cue, moments, stem="key", kind=kind)


def hits_from_contacts(
    scene: bpy.types.Scene,
    cue: Any,
    obj: bpy.types.ID,
    data_path: str = "location",
    array_index: int | None = None,
    *,
    min_share: float = 0.05,
    flip: bool = False,
    kind: str = "BEAT",
) -> list[Any]:
    """Add a hit wherever a fall of the curve ends, in a bounce or a rest; with `flip`, wherever a rise does.

    Falls smaller than `min_share` of the curve's range do not count. A location means its Z unless told.
    """
    channels = [(obj, data_path, array_index)]
    return hits_from_turns(scene, cue, "contact", channels, min_share=min_share, flip=flip, kind=kind)


def hits_from_peaks(
    scene: bpy.types.Scene,
    cue: Any,
    obj: bpy.types.ID,
    data_path: str = "location",
    array_index: int | None = None,
    *,
    min_share: float = 0.05,
    flip: bool = False,
    kind: str = "BEAT",
) -> list[Any]:
    """Add a hit on each top of the curve; with `flip`, on each dip. See `hits_from_contacts` for the rest."""
    channels = [(obj, data_path, array_index)]
    return hits_from_turns(scene, cue, "peak", channels, min_share=min_share, flip=flip, kind=kind)


def hits_from_turns(
    scene: bpy.types.Scene,
    cue: Any,
    turn: str,
    channels: Iterable[tuple[bpy.types.ID, str, int | None]],
    *,
    min_share: float,
    flip: bool,
    kind: str,
) -> list[Any]:
    """Add a hit on each "contact" or "peak" of these (owner, data path, array index): on all, or on none."""
    min_share = checked_number(min_share, "The smallest movement", 0, 1)
    cue, timeline = find_cue(scene, cue), Timeline(scene)
    moments: list[Moment] = []
    for owner, data_path, array_index in channels:
        curves = _one_channel(timeline, keyframe(owner, data_path, 0, array_index=array_index))
        stage = _Stage(timeline, cue, owner)
        for curve in curves:
            places = stage.places(curve, list(_steps(curve)))
            values = [(-1 if flip else 1) * _value(curve, place) for place in places]
            if turn == "contact":
                found = find_contacts([place.scene_frame for place in places], values, min_share)
            else:
                found = find_peaks(values, min_share)
            moments += stage.moments(curve, [places[index] for index in found])
    return add_moments(timeline, cue, moments, stem=turn, kind=kind)


def _one_channel(timeline: Timeline, channel: KeyframeTarget) -> list[Curve]:
    if channel.array_index is None and channel.data_path.endswith("location"):
        keyed = {(curve.data_path, curve.array_index) for curve in curves_of(timeline, channel.owner)}
        if (channel.data_path, 2) in keyed:
            channel = channel._replace(array_index=2)
    curves = matching_curves(timeline, channel)
    if len({curve.array_index for curve in curves}) > 1:
        raise CuesmithError(f"'{channel.data_path}' has several channels. Choose one with array_index.")
    if all(curve.is_muted for curve in curves):
        raise CuesmithError(f"The animation of '{channel.owner.name}' {channel.data_path} is muted.")
    return [curve for curve in curves if not curve.is_muted]


def _steps(curve: Curve) -> Iterator[tuple[int, float]]:
    """Every key, and enough phases between to follow easing and overshoot."""
    for index, ((frame, _), (following, _)) in enumerate(pairwise(curve.keys)):
        steps = min(math.ceil((following - frame) * _SAMPLES_A_FRAME), _MAX_SAMPLES_BETWEEN_KEYS)
        yield from ((index, step / steps) for step in range(steps))
    if curve.keys:
        yield len(curve.keys) - 1, 0.0


def _value(curve: Curve, place: _Place) -> float:
    is_direct = curve.nla_strip is None
    return curve.fcurve.evaluate(
        place.scene_frame if is_direct else curve.frame_at(place.key_index, place.phase)
    )


class _Stage:
    """Where a data-block's animation is seen during a cue: in the scene itself, or through scene strips."""

    def __init__(self, timeline: Timeline, cue: Any, owner: bpy.types.ID) -> None:
        self._owner = owner
        scenes = scenes_with(timeline, owner)
        frames = start, end = cue_span(timeline, cue)
        self._strips: list[StripTime] | None = None
        if timeline.scene not in scenes:
            shown = strips_showing(timeline, scenes)
            self._strips = [
                time for time in shown if time.left < end and time.right > start and not is_muted(time.strip)
            ]
            if not self._strips:
                raise CuesmithError(
                    f"'{owner.name}' is not in this scene, and no scene strip shows it during the cue."
                )
            ends = [
                time.strip.scene.frame_start + time.position_at(edge)
                for time in self._strips
                for edge in (time.left, time.right)
            ]
            frames = min(ends), max(ends)
        self._first, self._last = frames[0] - _CONTEXT_FRAMES, frames[1] + _CONTEXT_FRAMES

    def places(self, curve: Curve, steps: list[tuple[int, float]]) -> list[_Place]:
        """Each time that these (key index, phase) pairs play, in order."""
        action_frames = [curve.frame_at(*step) for step in steps]
        places: dict[float, _Place] = {}
        for repeat in count():
            played = [
                _Place(frame, *step, repeat)
                for step, action_frame in zip(steps, action_frames, strict=True)
                if (frame := curve.scene_frame(action_frame, repeat)) is not None and frame <= self._last
            ]
            if not played:
                break
            for place in played:
                if place.scene_frame >= self._first:
                    places.setdefault(round(place.scene_frame, 3), place)
            if curve.plays_once:
                break
        return sorted(places.values())

    def moments(self, curve: Curve, places: list[_Place]) -> Iterator[Moment]:
        for scene_frame, key_index, phase, repeat in places:
            target = KeyframeTarget(
                self._owner, curve.data_path, key_index, curve.array_index, curve.action, curve.nla_name
            )._replace(repeat=repeat, phase=phase)
            if self._strips is None:
                yield Moment(scene_frame, target)
            for time in self._strips or ():
                if (frame := frame_through(time, scene_frame)) is not None:
                    yield Moment(frame, target._replace(scene_strip=time.strip))
