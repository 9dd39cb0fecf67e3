import bpy
from bpy.props import IntProperty

from ...addon.host import audition
from .base import ResultOperator


class CUESMITH_OT_result_audition(ResultOperator):
    """Hear this result once, at the tempo of the active cue"""

    bl_idname = "cuesmith.result_audition"
    bl_label = "Audition Result"
    bl_options: set[str] = set()

    index: IntProperty(
        name="Result",
        description="Which to choose and play; -1 for the chosen one",
        default=-1,
        options={"SKIP_SAVE"},
    )

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        from ...addon.engine.score.notation import parse_motif

        rules = scene.cuesmith.rules
        if 0 <= self.index < len(rules.results):
            rules.active_result_index = self.index
        audition.play_motif(scene, parse_motif(rules.results[rules.active_result_index].text, name=""))
