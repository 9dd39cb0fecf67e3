from typing import Any

import bpy

from ...addon.host.hit_finding.editing import hits_from_cuts
from .base import HitsOperator


class CUESMITH_OT_hits_from_cuts(HitsOperator):
    """Add a hit on each cut between the selected strips"""

    bl_idname = "cuesmith.hits_from_cuts"
    bl_label = "Hits from Cuts"

    def add_hits(self, scene: bpy.types.Scene, cue: Any) -> int:
        return len(hits_from_cuts(scene, cue, kind=self.kind))
