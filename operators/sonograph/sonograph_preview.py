from typing import Any

import bpy

from ...addon.host.sonograph.preview import start_preview
from ..base import CueOperator


class SonographPreview(CueOperator):
    """Have Blender render the frames that the preview needs. The window waits meanwhile"""

    bl_idname = "cuesmith.sonograph_preview"
    bl_label = "Render Preview"
    sources = ("SONOGRAPH",)
    bl_options: set[str] = set()

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        start_preview(scene, cue, may_render=True)
