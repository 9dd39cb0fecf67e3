import bpy
from bpy.props import IntProperty, StringProperty

from ...addon.host.items import find_item
from ..base import SceneOperator
from .text_editor import put_cursor, show_script


class CUESMITH_OT_script_show(SceneOperator):
    """Show the script in a Text Editor"""

    bl_idname = "cuesmith.script_show"
    bl_label = "Edit Script"
    bl_options = {"INTERNAL"}

    script: StringProperty(name="Script", description="The name of the text block")
    line: IntProperty(
        name="Line", description="Where the cursor goes; 0 leaves it", min=0, options={"SKIP_SAVE"}
    )
    column: IntProperty(name="Column", description="From 1", min=1, default=1, options={"SKIP_SAVE"})

    @classmethod
    def description(cls, context: bpy.types.Context, properties: bpy.types.OperatorProperties) -> str:
        return "Show the script in a Text Editor, with the cursor on the mistake" if properties.line else ""

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        script = find_item(bpy.data.texts, self.script, "text")
        if self.line:
            put_cursor(script, self.line, self.column)
        show_script(context, script)
