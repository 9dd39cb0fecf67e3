from typing import Any

import bpy

from ...addon.host.hit_finding.editing import hits_from_markers
from .base import HitsOperator


class CUESMITH_OT_hits_from_markers(HitsOperator):
    """Add a hit on each selected marker inside the cue"""

    bl_idname = "cuesmith.hits_from_markers"
    bl_label = "Hits from Markers"

    def add_hits(self, scene: bpy.types.Scene, cue: Any) -> int:
        return len(hits_from_markers(scene, cue, kind=self.kind))
