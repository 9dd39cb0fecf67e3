from typing import Any

import bpy

from ...addon.host.anchors import relink_anchor
from .base import AnchorOperator


class CUESMITH_OT_anchor_relink(AnchorOperator):
    """Attach this to the likeliest stand-in for what was lost. The menu above offers other choices"""

    bl_idname = "cuesmith.anchor_relink"
    bl_label = "Relink"

    def run_on(self, scene: bpy.types.Scene, anchor: Any) -> str:
        return f"Relinked to {relink_anchor(anchor)}"
