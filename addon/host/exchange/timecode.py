"""A scene's timecode."""

from typing import NamedTuple

import bpy

from ...engine.timing.timecode import Timecode, has_drop_frame
from ..properties.anchor import MAX_FRAME
from ..timing import scene_frame_rate
from ..values import checked_number


class SceneTimecode(NamedTuple):
    timecode: Timecode
    zero_frame: int
    """The frame of the timeline whose timecode is 00:00:00:00."""


def scene_timecode(scene: bpy.types.Scene) -> SceneTimecode:
    settings, rate = scene.cuesmith.exchange, scene_frame_rate(scene)
    count = settings.timecode_count
    timecode = Timecode(rate, drop_frame=has_drop_frame(rate) if count == "AUTO" else count == "DROP")
    return SceneTimecode(timecode, scene.frame_start - timecode.to_frames(settings.start_timecode))


def frame_to_timecode(scene: bpy.types.Scene, frame: float) -> str:
    """The timecode of a frame of the timeline, as the cue sheet writes it."""
    timecode, zero_frame = scene_timecode(scene)
    return timecode.to_text(int(checked_number(frame, "frame", -MAX_FRAME, MAX_FRAME) // 1) - zero_frame)
