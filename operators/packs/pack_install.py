import bpy
from bpy.props import BoolProperty, StringProperty

from ...addon.engine.packs.model import SUFFIX
from ..base import SceneOperator
from ..tapestry.base import FileChooser


class CUESMITH_OT_pack_install(FileChooser, SceneOperator):
    """Add a pack that someone shared to your own packs"""

    bl_idname = "cuesmith.pack_install"
    bl_label = "Install Pack"

    filepath: StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})
    filter_glob: StringProperty(default=f"*{SUFFIX};*.txt", options={"HIDDEN"})
    replace: BoolProperty(
        name="Replace", description="Replace your pack of the same name", options={"SKIP_SAVE"}
    )

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        from ...addon.host.packs.library import install_pack

        scene.cuesmith.scoring.pack = install_pack(self.filepath, replace=self.replace)
        return f"Installed '{scene.cuesmith.scoring.pack}'"
