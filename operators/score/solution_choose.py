import re
from typing import Any

import bpy
from bpy.props import IntProperty, StringProperty

from ..base import CueOperator


def typed_counts(text: str) -> tuple[int, ...]:
    return tuple(int(count) for count in re.findall(r"[0-9]+", text))


class CUESMITH_OT_solution_choose(CueOperator):
    """Use this arrangement. After a re-edit, the cue stays as close to it as it can"""

    bl_idname = "cuesmith.solution_choose"
    bl_label = "Choose Arrangement"
    sources = ("SCORE",)

    counts: StringProperty(name="Counts", description="A number for each open part of the expression")
    section: IntProperty(name="Section", description="The section whose counts are taken, from 0", min=0)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        from ...addon.host.choices import choose

        choose(scene, cue, typed_counts(self.counts), section=self.section)
