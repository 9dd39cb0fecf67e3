import bpy
from bpy.props import StringProperty

from ..base import SceneOperator
from .base import PackTooltip


class CUESMITH_OT_pack_choose(PackTooltip, SceneOperator):
    """Choose the music that Score This Cut uses"""

    bl_idname = "cuesmith.pack_choose"
    bl_label = "Choose Pack"
    bl_options = {"UNDO", "INTERNAL"}

    pack: StringProperty(name="Pack", description="The pack's name")

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        scene.cuesmith.scoring.pack = self.pack
