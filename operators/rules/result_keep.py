import bpy

from ...addon.host.rules.results import keep_active_result
from .base import ResultOperator


class CUESMITH_OT_result_keep(ResultOperator):
    """Add the chosen result to the motifs. A bridge also goes into its cue's expression"""

    bl_idname = "cuesmith.result_keep"
    bl_label = "Keep as Motif"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return f"Added the motif '{keep_active_result(scene).name}'"
