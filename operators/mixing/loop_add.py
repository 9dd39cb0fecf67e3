import bpy
from bpy.props import BoolProperty, StringProperty

from ...addon.host.loops import add_loop, choose_recording
from ...addon.host.motifs import active_motif
from ..base import SceneOperator


class CUESMITH_OT_loop_add(SceneOperator):
    """Use a sound file as a motif: a loop or a stinger that follows the tempo"""

    bl_idname = "cuesmith.loop_add"
    bl_label = "Add Audio Loop"

    filepath: StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})
    filter_sound: BoolProperty(default=True, options={"HIDDEN"})
    filter_movie: BoolProperty(default=True, options={"HIDDEN"})
    filter_folder: BoolProperty(default=True, options={"HIDDEN"})
    replace: BoolProperty(
        description="Give the file to the active motif instead of adding one", options={"HIDDEN", "SKIP_SAVE"}
    )

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str | None:
        if self.replace and (motif := active_motif(scene)) is not None:
            choose_recording(motif, self.filepath)
            return None
        motif = add_loop(scene, "", self.filepath)
        return f"Added motif '{motif.name}', taken to last {motif.loop_beats:g} beats"
