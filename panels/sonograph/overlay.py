"""The active cue's trajectories, drawn over the picture in the sequencer's preview."""

from collections.abc import Iterable, Sequence
from typing import Any

import bpy

from ...addon.host import compat
from ...addon.host.cues import active_cue
from ...addon.host.sonograph.viewer import frame_to_region, stroke
from ...addon.host.status_cache import cue_status
from ..canvas import Canvas, ui_scale, with_alpha

_ACTIVE, _OTHER, _SHADOW = (1.0, 0.65, 0.15, 1.0), (1.0, 1.0, 1.0, 0.7), (0.0, 0.0, 0.0, 0.5)
_KEYED_PATH_POINTS = 200
_handlers: list[Any] = []
_traced: list[Any] = [None, None]
"""The hash of the last job drawn, with its paths and its mobiles' places on each frame."""


def _trace(job: dict[str, Any]) -> tuple[list[Any], Any]:
    import numpy as np

    from ...addon.engine.sonograph.clock import Clock
    from ...addon.engine.sonograph.mobiles import path_places, places_on_frames

    clock = Clock(job)
    seconds = np.linspace(0, clock.seconds, _KEYED_PATH_POINTS)
    paths = [
        item.path or path_places(item, seconds, clock.seconds).tolist()
        for item in clock.settings.trajectories
    ]
    return paths, places_on_frames(clock)


def _draw() -> None:
    context = bpy.context
    scene = compat.sequencer_scene(context)
    cue = active_cue(scene) if scene and context.space_data.show_overlays else None
    if scene is None or cue is None or cue.source != "SONOGRAPH" or cue.sonograph.method != "TRAJECTORIES":
        return
    canvas, scale, status = Canvas(), ui_scale(), cue_status(scene, cue)

    def line(path: Iterable[Sequence[float]], colour: Sequence[float]) -> None:
        points = [frame_to_region(scene, context.region, *place) for place in path]
        canvas.line(points, _SHADOW, 4 * scale)
        canvas.line(points, colour, 1.5 * scale)

    if status.job and status.picture and status.job["source"].get("trajectories"):
        if _traced[0] != status.job_hash:
            _traced[:] = status.job_hash, _trace(status.job)
        paths, places = _traced[1]
        frame = scene.frame_current - int(status.picture.start // 1)
        heard = [(index, item) for index, item in enumerate(cue.sonograph.trajectories) if not item.mute]
        for number, ((index, item), path) in enumerate(zip(heard, paths, strict=False)):
            colour = _ACTIVE if index == cue.sonograph.active_trajectory_index else _OTHER
            line(path, with_alpha(colour, 0.3) if stroke else colour)
            if 0 <= frame < len(places):
                across, up = places[frame, number]
                x, y = frame_to_region(scene, context.region, across, up)
                radius = max(
                    frame_to_region(scene, context.region, across, up + item.radius)[1] - y, 4 * scale
                )
                canvas.disc(x, y, radius, with_alpha(colour, 0.3))
                canvas.disc(x, y, 3 * scale, with_alpha(colour, 1))
                canvas.text(item.name, x + radius + 4 * scale, y - 4 * scale, with_alpha(colour, 1))
    line(stroke, _ACTIVE)
    canvas.draw()


def register() -> None:
    if not bpy.app.background:  # the bpy module crashes at exit if a handler is left
        _handlers.append(bpy.types.SpaceSequenceEditor.draw_handler_add(_draw, (), "PREVIEW", "POST_PIXEL"))


def unregister() -> None:
    while _handlers:
        bpy.types.SpaceSequenceEditor.draw_handler_remove(_handlers.pop(), "PREVIEW")
    _traced[:] = None, None
