from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host.anchors import Timeline
from ...addon.host.hit_finding.adding import Moment, add_moments
from ...addon.host.hit_finding.editing import picture_at
from .base import HitsOperator


class CUESMITH_OT_hit_add(HitsOperator):
    """Add a hit at the playhead. It stays with that frame of the picture through edits"""

    bl_idname = "cuesmith.hit_add"
    bl_label = "Add Hit at Playhead"

    def add_hits(self, scene: bpy.types.Scene, cue: Any) -> int:
        moment = Moment(scene.frame_current, picture_at(scene, scene.frame_current))
        if not add_moments(Timeline(scene), cue, [moment], stem="hit", kind=self.kind):
            raise CuesmithError(f"Move the playhead to a frame inside cue '{cue.name}' that has no hit yet.")
        return 1
