"""An error in a script, with the button that goes there."""

import bpy

from ..base import draw_error


def draw_mistake(
    layout: bpy.types.UILayout, context: bpy.types.Context, scene: bpy.types.Scene, message: str
) -> None:
    from ...addon.host.tpl.mistakes import locate

    box = layout.box()
    draw_error(box, context, message)
    if location := locate(scene, message):
        button = box.operator("cuesmith.script_show", text="Go to Error", icon="FORWARD")
        button.script, button.line, button.column = location.script.name, location.line, location.column
