"""The Score This Cut panel."""

import bpy

from ..base import ScenePanel


class CUESMITH_PT_score_cut(ScenePanel):
    bl_label = "Score This Cut"
    bl_order = 0

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        self.layout.prop(scene.cuesmith.scoring, "pack")
        row = self.layout.row()
        row.scale_y = 1.6
        row.operator("cuesmith.cut_score", icon="FILE_SOUND")
