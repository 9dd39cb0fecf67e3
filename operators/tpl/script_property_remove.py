from typing import Any

import bpy

from ...addon.host.cues import active_cue
from ...addon.host.items import active_item
from ..base import CueOperator


def _active_property(cue: Any) -> Any | None:
    return active_item(cue.tpl.properties, cue.tpl.active_property_index)


class CUESMITH_OT_script_property_remove(CueOperator):
    """Take the property off the list. Its animation stays"""

    bl_idname = "cuesmith.script_property_remove"
    bl_label = "Remove Property"
    sources = ("TPL",)

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        if reason := super().hindrance(context, scene):
            return reason
        return "" if _active_property(active_cue(scene)) else "No property is chosen"

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        from ...addon.host.tpl.editing import remove_tpl_property

        remove_tpl_property(scene, cue, _active_property(cue))
