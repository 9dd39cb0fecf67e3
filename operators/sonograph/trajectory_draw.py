from collections.abc import Iterator
from typing import Any

import bpy

from ...addon.host import compat, jobs
from ...addon.host.sonograph.trajectories import MAX_PATH_POINTS, active_trajectory, set_path
from ...addon.host.sonograph.viewer import region_to_frame, stroke
from .trajectory_base import TrajectoryOperator


def _previews(context: bpy.types.Context) -> Iterator[bpy.types.Region]:
    for area in context.window.screen.areas if context.window else ():
        if area.type == "SEQUENCE_EDITOR" and area.spaces.active.view_type != "SEQUENCER":
            yield from (region for region in area.regions if region.type == "PREVIEW")


class CUESMITH_OT_trajectory_draw(TrajectoryOperator):
    """Drag over the picture in the sequencer's preview to draw the mobile's path"""

    bl_idname = "cuesmith.trajectory_draw"
    bl_label = "Draw Path"

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        has_preview = next(_previews(context), None) is not None
        return super().hindrance(context, scene) or (
            "" if has_preview else "Open the sequencer's preview first"
        )

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        self._region = None
        context.window.cursor_modal_set("PAINT_BRUSH")
        context.workspace.status_text_set("Drag over the picture to draw the path. Esc cancels.")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        x, y = event.mouse_x, event.mouse_y
        if event.type in ("ESC", "RIGHTMOUSE"):
            self.cancel(context)
            return {"CANCELLED"}
        if (event.type, event.value) == ("LEFTMOUSE", "PRESS"):
            under = (r for r in _previews(context) if 0 <= x - r.x < r.width and 0 <= y - r.y < r.height)
            self._region = next(under, None)
        if self._region is None:
            return {"RUNNING_MODAL"}
        place = region_to_frame(
            compat.sequencer_scene(context), self._region, x - self._region.x, y - self._region.y
        )
        if place not in stroke[-1:] and len(stroke) < MAX_PATH_POINTS:
            stroke.append(place)
            jobs.redraw_sequencers()
        if (event.type, event.value) != ("LEFTMOUSE", "RELEASE"):
            return {"RUNNING_MODAL"}
        result = self.execute(context)
        self.cancel(context)
        return result

    def cancel(self, context: bpy.types.Context) -> None:
        stroke.clear()
        context.window.cursor_modal_restore()
        context.workspace.status_text_set(None)
        jobs.redraw_sequencers()

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        set_path(active_trajectory(scene), stroke)
