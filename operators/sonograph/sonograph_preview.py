from typing import Any

import bpy

from ...addon.host.sonograph.preview import start_preview
from ..base import CueOperator


class CUESMITH_OT_sonograph_preview(CueOperator):
    """Make the preview now. The window waits while Blender renders any frames for it"""

    bl_idname = "cuesmith.sonograph_preview"
    bl_label = "Make Preview"
    sources = ("SONOGRAPH",)
    bl_options: set[str] = set()

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        start_preview(scene, cue, may_render=True)
