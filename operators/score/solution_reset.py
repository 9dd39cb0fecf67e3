from typing import Any

import bpy

from ...addon.host.choices import forget_choice
from ..base import CueOperator


class CUESMITH_OT_solution_reset(CueOperator):
    """Forget your choice of arrangement, and use the best-ranked one"""

    bl_idname = "cuesmith.solution_reset"
    bl_label = "Use Best Arrangement"
    sources = ("SCORE",)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        forget_choice(scene, cue)
