"""The strips that make the picture during a cue."""

import math
from collections import defaultdict
from pathlib import Path
from typing import Any

import bpy

from .. import compat
from ..compat import Strip
from ..sounds import absolute_path
from ..timing import CueTiming


def shown_strips(owner: Any) -> list[Strip]:
    """The picture strips directly in a sequence editor or a meta strip that are not muted, lowest first."""
    strips = (strip for strip in compat.child_strips(owner) if strip.type != "SOUND" and not strip.mute)
    muted = {number for number, channel in enumerate(owner.channels) if channel.mute}
    return sorted((strip for strip in strips if strip.channel not in muted), key=_place)


def _place(strip: Strip) -> tuple[int, int]:
    return strip.channel, compat.left_frame(strip)


def image_paths(strip: Strip) -> list[Path]:
    folder = absolute_path(strip.directory, strip.id_data.library)
    return [folder / element.filename for element in strip.elements]


def curves_by_strip(scene: bpy.types.Scene) -> dict[str, list[bpy.types.FCurve]]:
    """The keyframes and drivers on each strip, by its escaped name."""
    curves = defaultdict(list)
    for curve in (*compat.active_fcurves(scene), *getattr(scene.animation_data, "drivers", ())):
        if curve.data_path.startswith("sequence_editor.") and not curve.mute:
            curves[split_path(curve)[0]].append(curve)
    return curves


def split_path(curve: bpy.types.FCurve) -> tuple[str, str]:
    """The escaped name of the strip that a curve animates, and the path from that strip on."""
    name, _, rest = curve.data_path.partition('["')[2].partition('"].')
    return name, rest


class Stack:
    def __init__(self, scene: bpy.types.Scene, timing: CueTiming) -> None:
        self.scene = scene
        self.first, self.end = math.floor(timing.start_frame), math.ceil(timing.end_frame)
        self.top_channel: int = timing.cue.sonograph.top_channel
        self.size = [scene.render.resolution_x, scene.render.resolution_y]
        memo = timing.timeline.memo
        if __name__ not in memo:
            strips = shown_strips(scene.sequence_editor) if scene.sequence_editor else []
            spans = [(strip, compat.left_frame(strip), compat.right_frame(strip)) for strip in strips]
            memo[__name__] = spans, curves_by_strip(scene)
        spans, self.curves = memo[__name__]
        self.spans: list[tuple[Strip, int, int]] = [
            (strip, max(left, self.first), min(right, self.end))
            for strip, left, right in spans
            if left < self.end and right > self.first and strip.channel <= (self.top_channel or strip.channel)
        ]
        """Each strip, lowest first, with the frames of the cue at which it starts and ends."""

    def curves_of(self, strip: Strip) -> list[bpy.types.FCurve]:
        return self.curves.get(bpy.utils.escape_identifier(strip.name), [])
