import bpy
from bpy.props import BoolProperty, StringProperty

from ...addon.host import jobs
from ...addon.host.compat import path_property_options
from ...addon.host.cues import active_cue
from ..base import CueOperator


class CUESMITH_OT_cue_export(CueOperator):
    """Write the chosen kinds of file into a folder, for the active cue or for all"""

    bl_idname = "cuesmith.cue_export"
    bl_label = "Export"
    bl_options: set[str] = set()

    directory: StringProperty(subtype="DIR_PATH", options=path_property_options())
    filter_folder: BoolProperty(default=True, options={"HIDDEN"})
    all_cues: BoolProperty(name="All Cues", description="Export every cue, not only the active one")
    overwrite: BoolProperty(name="Replace Files", description="Replace files of the same names in the folder")

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        if not scene.cuesmith.exchange.kinds:
            return "Choose at least one kind of file"
        return super().hindrance(context, scene)

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        from ...addon.host.exchange.cue_export import export_to_folder

        cues = None if self.all_cues else [active_cue(scene)]
        self._exported = export_to_folder(scene, self.directory, cues, overwrite=self.overwrite)

    def conclude(self, batch: jobs.Batch) -> None:
        exported = self._exported
        count = len(exported.paths)
        if exported.errors:
            self.report({"ERROR"}, exported.error_text)
            return
        message = f"Wrote {count} file{'s' * (count != 1)} to {self.directory}"
        if exported.warning_text:
            self.report({"WARNING"}, f"{message}. {exported.warning_text}")
        else:
            self.report({"INFO"}, message)
