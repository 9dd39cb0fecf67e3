"""Markers, strips and curves of a scene, each looked up once however many anchors ask."""

from functools import cached_property
from typing import Any

import bpy

from .. import compat
from ..compat import Strip
from ..strip_time import StripTime, speed_controls_by_input
from .tags import TagIndex, index_by_tag


class SceneIndex:
    """Holds Blender data, so it must not be kept across an edit."""

    def __init__(self, scene: bpy.types.Scene) -> None:
        self.scene = scene
        self.memo: dict[Any, Any] = {}
        """For other look-ups that are worth sharing during one check."""
        self._times: dict[Strip, StripTime] = {}

    @cached_property
    def strips(self) -> list[Strip]:
        """Every strip, those inside meta strips too."""
        strips = compat.all_strips(self.scene)
        return strips.values() if strips else []

    @cached_property
    def strips_by_tag(self) -> TagIndex:
        return index_by_tag(self.strips)

    @cached_property
    def markers_by_tag(self) -> TagIndex:
        return index_by_tag(self.scene.timeline_markers.values())

    @cached_property
    def frames_per_second(self) -> float:
        return self.scene.render.fps / self.scene.render.fps_base

    @cached_property
    def _speed_controls(self) -> dict[Strip, Strip]:
        return speed_controls_by_input(self.strips)

    def time_of(self, strip: Strip) -> StripTime:
        time = self._times.get(strip)
        if time is None:
            time = self._times[strip] = StripTime(self.scene, strip, self._speed_controls)
        return time
