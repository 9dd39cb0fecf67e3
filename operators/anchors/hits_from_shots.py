from typing import Any

import bpy
from bpy.props import EnumProperty, FloatProperty

from ...addon.host import compat, jobs
from .base import HitsOperator, added_text


def _movies(scene: bpy.types.Scene) -> list[compat.Strip]:
    return [strip for strip in compat.selected_strips(scene) if strip.type == "MOVIE"]


class CUESMITH_OT_hits_from_shots(HitsOperator):
    """Look through the selected movie strips, and add a hit wherever the shot changes"""

    bl_idname = "cuesmith.hits_from_shots"
    bl_label = "Hits from Shot Changes"
    bl_options = {"UNDO"}  # Adjusting it afterwards would read the movies again at every change.

    changes: EnumProperty(
        name="Find",
        description="Which changes become hits",
        items=(
            ("CUT", "Cuts", "The first frame after a hard cut"),
            ("FADE", "Fades", "Where the picture comes back from black"),
            ("DISSOLVE", "Dissolves", "The middle of a blend from one shot to the next"),
        ),
        default={"CUT", "FADE"},
        options={"ENUM_FLAG"},
    )
    sensitivity: FloatProperty(
        name="Sensitivity",
        description="Higher finds cuts between more similar shots, and more false ones",
        default=1.0,
        min=0.25,
        max=4.0,
    )

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return super().hindrance(context, scene) or ("" if _movies(scene) else "Select a movie strip")

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        return context.window_manager.invoke_props_dialog(self)

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.use_property_split, self.layout.use_property_decorate = True, False
        for name in ("changes", "sensitivity", "kind"):
            self.layout.column().prop(self, name)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        from ...addon.host.hit_finding.shots import start_shot_search

        self._added: list[Any] = []
        for strip in _movies(scene):
            start_shot_search(
                scene, cue, strip, self.changes, self.sensitivity, self.kind, self._added.extend
            )

    def conclude(self, batch: jobs.Batch) -> None:
        super().conclude(batch)
        if self._added or batch.finished_count:
            self.report({"INFO"}, added_text(len(self._added)))
