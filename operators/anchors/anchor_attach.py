from typing import Any

import bpy
from bpy.props import EnumProperty

from ...addon.host.anchors import describe_anchor, set_anchor
from ...addon.host.hit_finding.selection import selected_target
from .base import AnchorOperator

_TARGETS = (
    ("MARKER", "Selected Marker", "The selected marker that is nearest the playhead", "MARKER_HLT", 0),
    ("STRIP_START", "Start of Active Strip", "Its first frame", "TRACKING_FORWARDS_SINGLE", 1),
    ("STRIP_END", "End of Active Strip", "The frame after its last", "TRACKING_BACKWARDS_SINGLE", 2),
    (
        "STRIP_FRAME",
        "Active Strip at Playhead",
        "What the strip shows there, wherever it goes",
        "SEQUENCE",
        3,
    ),
    (
        "KEYFRAME",
        "Selected Keyframe",
        "The selected key that is nearest the playhead",
        "KEYTYPE_KEYFRAME_VEC",
        4,
    ),
    ("FRAME", "Fixed Frame at Playhead", "A frame that no edit moves", "TIME", 5),
)


class CUESMITH_OT_anchor_attach(AnchorOperator):
    """Choose what this moment follows through edits"""

    bl_idname = "cuesmith.anchor_attach"
    bl_label = "Attach To"

    to: EnumProperty(name="Attach To", description="What this moment follows", items=_TARGETS)

    def run_on(self, scene: bpy.types.Scene, anchor: Any) -> str:
        set_anchor(scene, anchor, selected_target(scene, self.to))
        return f"Attached to {describe_anchor(anchor)}"
