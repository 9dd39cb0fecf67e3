from typing import Any

import bpy
from bpy.props import StringProperty

from ..base import CueOperator
from .solution_choose import typed_counts


class CUESMITH_OT_solution_audition(CueOperator):
    """Hear an arrangement of the active section without choosing it"""

    bl_idname = "cuesmith.solution_audition"
    bl_label = "Audition Arrangement"
    bl_options: set[str] = set()
    sources = ("SCORE",)

    counts: StringProperty(name="Counts", description="A number for each open part of the expression")

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        from ...addon.host.editors.choosing import play_solution

        play_solution(scene, cue, typed_counts(self.counts))
