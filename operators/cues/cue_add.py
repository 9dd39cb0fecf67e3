import bpy
from bpy.props import EnumProperty

from ...addon.host.cues import add_cue
from ...addon.host.properties.cue import SOURCES
from ...addon.host.selection import selected_span
from ...addon.host.sources import source_module
from ..base import SceneOperator


class CUESMITH_OT_cue_add(SceneOperator):
    """Add a cue over the selected strips, or between the selected markers"""

    bl_idname = "cuesmith.cue_add"
    bl_label = "Add Cue"

    source: EnumProperty(name="Source", description="Where the cue's sound comes from", items=SOURCES)

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        start, end = selected_span(scene)
        cue = add_cue(scene, "Cue", start=start, end=end, source=self.source)
        source = source_module(self.source.lower())
        if hasattr(source, "set_up"):
            source.set_up(scene, cue)
