"""What the operators on the active motif share."""

import bpy

from ...addon.host.motifs import active_motif
from ..base import SceneOperator


class MotifOperator(SceneOperator):
    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "" if active_motif(scene) else "Add a motif first"
