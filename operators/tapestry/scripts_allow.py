import bpy

from ...addon.host.tapestry.scripts import allow_scripts
from ..base import SceneOperator


class CUESMITH_OT_scripts_allow(SceneOperator):
    """Let this scene's ChucK scripts run until the file is closed. They can read and change your files"""

    bl_idname = "cuesmith.scripts_allow"
    bl_label = "Allow Scripts"
    bl_options: set[str] = set()

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        allow_scripts(scene)
        for cue in scene.cuesmith.cues:
            if cue.source == "TAPESTRY":
                cue.render.error = ""
