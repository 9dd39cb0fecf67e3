from typing import Any

import bpy

from ..base import CueOperator


class CUESMITH_OT_solution_reset(CueOperator):
    """Forget your choice of arrangement, and use the best-ranked one"""

    bl_idname = "cuesmith.solution_reset"
    bl_label = "Use Best Arrangement"
    sources = ("SCORE",)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        from ...addon.host.choices import forget_choice

        forget_choice(scene, cue)
