from typing import Any

import bpy

from ...addon.host.anchors import Timeline
from .base import AnchorOperator


class CUESMITH_OT_anchor_jump(AnchorOperator):
    """Move the playhead to this frame"""

    bl_idname = "cuesmith.anchor_jump"
    bl_label = "Jump to Frame"
    bl_options: set[str] = set()

    def run_on(self, scene: bpy.types.Scene, anchor: Any) -> None:
        scene.frame_current = round(Timeline(scene).frame_of(anchor))
