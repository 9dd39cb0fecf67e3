import bpy
from bpy.props import BoolProperty, EnumProperty

from ...addon.host import compat
from ...addon.host.dialogue import sound_strips_in
from ...addon.host.tapestry.gaps import PLACES, add_gap_fills
from ..base import SceneOperator


class CUESMITH_OT_gaps_fill(SceneOperator):
    """Fill a gap with ambience that matches the selected sound strips and never loops"""

    bl_idname = "cuesmith.gaps_fill"
    bl_label = "Fill Gap with Ambience"

    where: EnumProperty(name="Fill", description="What to fill", items=PLACES, options={"SKIP_SAVE"})
    clean: BoolProperty(
        name="Leave Out Events",
        description="Learn only from the stretches without words, steps or other events",
        default=True,
        options={"SKIP_SAVE"},
    )

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "" if sound_strips_in(compat.selected_strips(scene)) else "Select a strip of location sound"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        from ...addon.host import pipeline

        names = add_gap_fills(scene, compat.selected_strips(scene), where=self.where, clean=self.clean)
        pipeline.render(scene, names)
        return f"Added {', '.join(names)}"
