from typing import Any

import bpy
from bpy.props import EnumProperty

from ...addon.host import compat
from ..base import CueOperator

_UNKEYED = "OTHER"
# Blender keeps no copy of the strings of a dynamic enum.
_items: list[tuple[str, str, str]] = []


def _channels(self: bpy.types.OperatorProperties, context: bpy.types.Context) -> list[tuple[str, str, str]]:
    from ...addon.host.anchors.curves import channel_label
    from ...addon.host.tpl.editing import animated_channels

    channels = animated_channels(compat.sequencer_scene(context or bpy.context))
    items = [
        (str(number), f"{owner.name} {channel_label(data_path, index)}", data_path)
        for number, (owner, data_path, index) in enumerate(channels)
    ]
    items.append((_UNKEYED, "Another Property", "Choose its owner and type its data path"))
    if items != _items:
        _items[:] = items
    return _items


class CUESMITH_OT_script_property_add(CueOperator):
    """Let the script read an animated property and hear its keyframes"""

    bl_idname = "cuesmith.script_property_add"
    bl_label = "Add Property"
    bl_property = "channel"
    sources = ("TPL",)

    channel: EnumProperty(
        name="Property", description="One of the properties with keyframes", items=_channels
    )

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        context.window_manager.invoke_search_popup(self)
        return {"CANCELLED"}

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> str:
        from ...addon.host.tpl.editing import add_tpl_property, animated_channels, new_property

        if self.channel == _UNKEYED:
            watched = new_property(cue.tpl, "value")
        else:
            owner, data_path, index = list(animated_channels(scene))[int(self.channel)]
            watched = add_tpl_property(scene, cue, owner, data_path, array_index=index)
        return f'The script can now read property("{watched.name}")'
