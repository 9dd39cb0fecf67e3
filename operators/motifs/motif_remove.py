import bpy

from ...addon.host.motifs import active_motif, remove_motif
from .base import MotifOperator


class CUESMITH_OT_motif_remove(MotifOperator):
    """Remove the active motif. Cues that play it keep the sound they have"""

    bl_idname = "cuesmith.motif_remove"
    bl_label = "Remove Motif"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        remove_motif(scene, active_motif(scene))
