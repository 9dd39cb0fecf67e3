"""Says what Score This Cut would score."""

from typing import Any

import bpy

from .. import compat
from ..anchors.targets import EdgeTarget
from ..selection import selected_span
from ..timing import scene_frame_rate


def _frame(target: Any) -> float:
    if isinstance(target, EdgeTarget):
        return (compat.left_frame if target.edge == "start" else compat.right_frame)(target.strip)
    return getattr(target, "frame", target)


def describe_selection(scene: bpy.types.Scene) -> str:
    start, end = selected_span(scene)
    minutes, seconds = divmod(round((_frame(end) - _frame(start)) / scene_frame_rate(scene)), 60)
    if isinstance(start, EdgeTarget) and isinstance(end, EdgeTarget):
        what = "selected strips" if start.strip.select and end.strip.select else "the whole edit"
    else:
        what = "between markers" if isinstance(start, bpy.types.TimelineMarker) else "the frame range"
    return f"{minutes}:{seconds:02}, {what}"
