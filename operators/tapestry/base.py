"""What the tapestry operators share."""

from typing import Any

import bpy

from ...addon.host.tapestry.analysis import analysis_of
from ...addon.host.tapestry.library import active_template
from ..base import SceneOperator


class TemplateOperator(SceneOperator):
    """Works on the active template. Subclasses write `run_on`."""

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "Add a template first" if active_template(scene) is None else ""

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str | None:
        return self.run_on(scene, active_template(scene))

    def run_on(self, scene: bpy.types.Scene, template: Any) -> str | None:
        raise NotImplementedError


class RecordingOperator(SceneOperator):
    """Needs a recording in the analysis."""

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "Choose a recording first" if analysis_of(scene).sound is None else ""


class FileChooser:
    """Opens the file browser for `filepath`, which each operator declares."""

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}
