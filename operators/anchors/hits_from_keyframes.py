from typing import Any

import bpy

from .base import HitsOperator


class CUESMITH_OT_hits_from_keyframes(HitsOperator):
    """Add a hit on each selected keyframe of the selected objects or bones"""

    bl_idname = "cuesmith.hits_from_keyframes"
    bl_label = "Hits from Keyframes"

    def add_hits(self, scene: bpy.types.Scene, cue: Any) -> int:
        from ...addon.host.hit_finding.motion import hits_from_keyframes

        return len(hits_from_keyframes(scene, cue, kind=self.kind))
