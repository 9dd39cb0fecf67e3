"""The two draw handlers: over the timeline, and over the preview."""

from typing import Any

import bpy

from ...addon.host import compat
from ...addon.host.migrations import format_problem

_added: list[tuple[Any, str]] = []


def draw_timeline() -> None:
    from ...addon.host.editors.screen import screen_in
    from .timeline import timeline_canvases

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
    from .streamers import preview_canvas

    preview_canvas(scene, view, context.region).draw()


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
