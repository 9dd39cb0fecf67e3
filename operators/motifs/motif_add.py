import bpy

from ...addon.host.motifs import add_motif, free_motif_name
from ..base import SceneOperator

_FIRST_NOTES = "C4:q E4:e G4 A4:q G4"


class CUESMITH_OT_motif_add(SceneOperator):
    """Add a motif, with a bar of notes to start from"""

    bl_idname = "cuesmith.motif_add"
    bl_label = "Add Motif"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        add_motif(scene, free_motif_name(scene, "theme"), _FIRST_NOTES)
