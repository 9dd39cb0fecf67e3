from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty

from ...addon.host import jobs, status
from ...addon.host.cues import active_cue
from ..base import SceneOperator

_SCOPES = (
    ("ALL", "All", "Every cue that is not locked"),
    ("ACTIVE", "Active", "The active cue"),
    ("EDITED", "Edited", "Rendered cues that an edit has put out of date"),
)


class CUESMITH_OT_cues_update(SceneOperator):
    """Put the cues back in sync: refit and render the stale ones, and move those that only moved"""

    bl_idname = "cuesmith.cues_update"
    bl_label = "Update Cues"

    scope: EnumProperty(name="Cues", description="Which cues to update", items=_SCOPES, options={"SKIP_SAVE"})
    force: BoolProperty(name="Render All", description="Render even what is not stale", options={"SKIP_SAVE"})

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        if properties.force:
            return "Render the cues again, stale or not"
        return (
            "Fit and render the active cue, and put its strip on the timeline"
            if properties.scope == "ACTIVE"
            else ""
        )

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "" if scene.cuesmith.cues else "Add a cue first"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        from ...addon.host import pipeline

        cues = None
        if self.scope == "ACTIVE":
            cues = [active_cue(scene) or scene.cuesmith.cues[0]]
        elif self.scope == "EDITED":
            cues = status.edited_cues(scene, status.check_scene(scene))
        self._outcome = pipeline.update(scene, cues, force=self.force)

    def conclude(self, batch: jobs.Batch) -> None:
        outcome = self._outcome
        if outcome.errors:
            # A pop-up would interrupt the editing that an automatic update follows.
            self.report({"WARNING" if self.scope == "EDITED" else "ERROR"}, outcome.error_text)
        elif outcome.changes:
            self.report({"INFO"}, f"Cues: {len(outcome.rendered)} rendered, {len(outcome.moved)} moved")
