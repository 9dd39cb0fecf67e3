"""Finding the F-curves of a data-block, and when the keys of each one play."""

import re
import zlib
from array import array
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import bpy

from ...engine.timing.key_matching import Key
from .. import compat
from .index import SceneIndex

_QUOTED_NAME = re.compile(r'\["((?:[^"\\]|\\.)*)"\]')


class Curve:
    """An F-curve as one data-block plays it: directly, or through one NLA strip."""

    def __init__(self, action: bpy.types.Action, nla_strip: Any, fcurve: Any, *, is_played: bool) -> None:
        self.action = action
        self.nla_strip = nla_strip
        self.fcurve = fcurve
        self._is_action_played = is_played
        self.data_path: str = fcurve.data_path
        self.array_index: int = fcurve.array_index

    @cached_property
    def _coordinates(self) -> "array[float]":
        points = self.fcurve.keyframe_points
        coordinates = array("f", bytes(8 * len(points)))
        points.foreach_get("co", coordinates)
        return coordinates

    @cached_property
    def digest(self) -> int:
        return zlib.crc32(self._coordinates)

    @cached_property
    def keys(self) -> tuple[Key, ...]:
        # Keys are out of order while they are being dragged.
        return tuple(sorted(zip(self._coordinates[::2], self._coordinates[1::2], strict=True)))

    @property
    def is_muted(self) -> bool:
        """Anchors stay on a muted curve, but no new hits are found on it. Stashed actions are muted."""
        return not self._is_action_played or self.fcurve.mute or getattr(self.fcurve.group, "mute", False)

    @property
    def nla_name(self) -> str:
        return "" if self.nla_strip is None else self.nla_strip.name

    @cached_property
    def variety(self) -> int:
        """The more different values a curve has, the easier its keys are to recognise."""
        return len({value for _, value in self.keys})

    @property
    def plays_once(self) -> bool:
        strip = self.nla_strip
        return self._cycle_frames < 1 if strip is None else strip.repeat <= 1

    def frame_at(self, key_index: int, phase: float) -> float:
        """The frame of the action that lies `phase` of the way from a key to the next."""
        frame = self.keys[key_index][0]
        return frame + phase * (self.keys[key_index + 1][0] - frame) if phase else frame

    @cached_property
    def _cycle_frames(self) -> float:
        """The period of the Cycles modifier, or 0."""
        repeats = any(
            modifier.type == "CYCLES" and not modifier.mute and modifier.mode_after.startswith("REPEAT")
            for modifier in self.fcurve.modifiers
        )
        return self.keys[-1][0] - self.keys[0][0] if repeats and self.keys else 0

    def scene_frame(self, frame: float, repeat: int) -> float | None:
        """When a frame of the action plays in its scene, the `repeat`th time round; None if it never does."""
        strip = self.nla_strip
        if strip is None:
            return self._cycled(frame, repeat) if repeat else frame
        first, last = strip.action_frame_start, strip.action_frame_end
        if not first - 1e-3 <= frame <= last + 1e-3:
            return None
        played = (last - frame if strip.use_reverse else frame - first) + repeat * (last - first)
        frame = strip.frame_start + played * strip.scale
        return frame if frame <= strip.frame_end + 1e-3 else None

    def _cycled(self, frame: float, repeat: int) -> float | None:
        if not self._cycle_frames:
            return None
        cycles = next(
            modifier for modifier in self.fcurve.modifiers if modifier.type == "CYCLES"
        ).cycles_after
        return frame + repeat * self._cycle_frames if repeat <= cycles or cycles == 0 else None


def curves_of(index: SceneIndex, owner: bpy.types.ID) -> list[Curve]:
    """The curves of a data-block, of its data and of its shape keys: the assigned action's first."""
    curves = index.memo.get(owner)
    if curves is None:
        curves = index.memo[owner] = [
            Curve(action, nla_strip, fcurve, is_played=is_played)
            for holder in _holders(owner)
            for action, slot, nla_strip, is_played in _actions(holder)
            for fcurve in compat.action_fcurves(action, slot)
        ]
    return curves


def path_pattern(data_path: str) -> str:
    """The path without the names of bones, shape keys and the like."""
    return _QUOTED_NAME.sub("[]", data_path)


def channel_label(data_path: str, array_index: int) -> str:
    """Such as "Foot.L location Z"."""
    names = _QUOTED_NAME.findall(data_path)
    attribute = _QUOTED_NAME.sub("", data_path).rpartition(".")[2]
    if attribute.endswith(("location", "rotation_euler", "scale")) and array_index < 3:
        attribute += " " + "XYZ"[array_index]
    elif array_index:
        attribute += f" {array_index}"
    return " ".join([*names, attribute.replace("_", " ")]).strip()


def _holders(owner: bpy.types.ID) -> list[bpy.types.ID]:
    data = getattr(owner, "data", None)
    holders = (owner, data, getattr(data or owner, "shape_keys", None), getattr(owner, "node_tree", None))
    return [holder for holder in holders if getattr(holder, "animation_data", None) is not None]


def _actions(holder: bpy.types.ID) -> Iterator[tuple[bpy.types.Action, Any, Any, bool]]:
    """Each with its slot, its NLA strip, and whether it is played."""
    animation = holder.animation_data
    solo = next((track for track in animation.nla_tracks if track.is_solo and animation.use_nla), None)
    # In tweak mode the assigned action is only on loan from an NLA strip.
    if animation.action is not None and not animation.use_tweak_mode:
        yield animation.action, getattr(animation, "action_slot", None), None, solo is None
    for track in animation.nla_tracks:
        is_played = animation.use_nla and (not track.mute if solo is None else track == solo)
        strips = list(track.strips)
        for strip in strips:
            strips.extend(strip.strips)
            if strip.action is not None:
                yield strip.action, getattr(strip, "action_slot", None), strip, is_played and not strip.mute
