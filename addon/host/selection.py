"""The span of picture that the user has selected."""

import bpy

from . import compat
from .anchors import Target, strip_edge


def selected_span(scene: bpy.types.Scene) -> tuple[Target, Target]:
    """From the first selected marker to the last; else the selected strips; else all; else the frame range.

    Markers come first because Blender leaves just one selected by itself, so two are selected on purpose.
    """
    markers = sorted(
        (marker for marker in scene.timeline_markers if marker.select), key=lambda marker: marker.frame
    )
    if markers and markers[0].frame < markers[-1].frame:
        return markers[0], markers[-1]
    everything = compat.child_strips(scene.sequence_editor) if scene.sequence_editor else ()
    for candidates in (compat.selected_strips(scene), everything):
        strips = [strip for strip in candidates if not strip.cuesmith_cue]
        strips = [strip for strip in strips if strip.type != "SOUND"] or strips
        if strips:
            first, last = min(strips, key=compat.left_frame), max(strips, key=compat.right_frame)
            return strip_edge(first, "start"), strip_edge(last, "end")
    return scene.frame_start, scene.frame_end + 1
