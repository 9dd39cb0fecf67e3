from typing import Any

import bpy
from bpy.props import StringProperty

from ...addon.engine.tapestry.templates import EVENTS
from ...addon.host.items import remove_item
from ...addon.host.tapestry.layers import add_layer
from ...addon.host.tapestry.library import find_template
from ..base import CueOperator


class CUESMITH_OT_layer_add(CueOperator):
    """Have the cue play this template. An event goes on the cue's hits, if it has any"""

    bl_idname = "cuesmith.layer_add"
    bl_label = "Add Layer"
    sources = ("TAPESTRY",)

    template: StringProperty(name="Template", description="The template to play")

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        is_event = find_template(scene, self.template).kind.lower() in EVENTS
        add_layer(scene, cue, self.template, on_hits=is_event and bool(cue.hits))


class CUESMITH_OT_layer_remove(CueOperator):
    """Remove the active layer. Its template stays in the library"""

    bl_idname = "cuesmith.layer_remove"
    bl_label = "Remove Layer"
    sources = ("TAPESTRY",)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        if 0 <= (index := cue.tapestry.active_layer_index) < len(cue.tapestry.layers):
            remove_item(cue.tapestry, "layers", index, active_name="active_layer_index")
