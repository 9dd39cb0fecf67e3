import bpy

from ...addon.host.motifs import active_motif
from ...addon.host.piano_roll.view import play_whole
from .base import MotifOperator


class CUESMITH_OT_motif_audition(MotifOperator):
    """Hear the active motif once, at the tempo of the active cue"""

    bl_idname = "cuesmith.motif_audition"
    bl_label = "Audition Motif"
    bl_options: set[str] = set()

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        play_whole(scene, active_motif(scene))
