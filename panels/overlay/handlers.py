"""The two draw handlers: over the timeline, and over the preview."""

from typing import Any

import bpy

from ...addon.host import compat
from ...addon.host.editors.screen import read_cues, screen_in
from ...addon.host.migrations import format_problem
from ...addon.host.preferences import preference
from ...addon.host.sonograph.viewer import frame_to_region
from ..canvas import Rect
from ..theme import palette
from .streamers import moments_near, paint_streamers
from .timeline import timeline_canvases

_added: list[tuple[Any, str]] = []


def draw_timeline() -> None:
    context = bpy.context
    if (screen := screen_in(context)) is not None:
        scene, view = compat.sequencer_scene(context), context.workspace.cuesmith
        for canvas in timeline_canvases(scene, view, screen, context.region.as_pointer()):
            canvas.draw()


def draw_preview() -> None:
    context = bpy.context
    scene, view, space = compat.sequencer_scene(context), context.workspace.cuesmith, context.space_data
    is_wanted = (
        (view.show_streamers or view.show_punches) and space.show_overlays and space.display_mode == "IMAGE"
    )
    if not is_wanted or scene is None or format_problem(scene):
        return
    seconds = preference("streamer_seconds")
    if moments := moments_near(read_cues(scene).outlines, scene.frame_current, seconds, palette()):
        picture = Rect(
            *frame_to_region(scene, context.region, 0, 0), *frame_to_region(scene, context.region, 1, 1)
        )
        paint_streamers(
            moments, picture, seconds, has_streamers=view.show_streamers, has_punches=view.show_punches
        ).draw()


def register() -> None:
    # The bpy module draws nothing, and crashes at exit if a handler is left registered.
    if not bpy.app.background:
        for draw, region in ((draw_timeline, "WINDOW"), (draw_preview, "PREVIEW")):
            _added.append(
                (bpy.types.SpaceSequenceEditor.draw_handler_add(draw, (), region, "POST_PIXEL"), region)
            )


def unregister() -> None:
    while _added:
        bpy.types.SpaceSequenceEditor.draw_handler_remove(*_added.pop())
