import bpy
from bpy.props import StringProperty

from ...addon.engine.rules.presets import preset_summary, preset_text
from ..base import SceneOperator


class CUESMITH_OT_rules_text_add(SceneOperator):
    """Write the ticked rules out as a text, to read and change in the Text Editor"""

    bl_idname = "cuesmith.rules_text_add"
    bl_label = "Edit as Text"

    preset: StringProperty(
        name="Preset", description="The preset to copy; empty for the ticked rules", options={"SKIP_SAVE"}
    )

    @classmethod
    def description(cls, context: bpy.types.Context, properties: bpy.types.OperatorProperties) -> str:
        return preset_summary(properties.preset) if properties.preset else cls.__doc__ or ""

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        from ...addon.host.rules.requests import ticked_text

        content = preset_text(self.preset) if self.preset else ticked_text(scene)
        rules = scene.cuesmith.rules
        rules.text = bpy.data.texts.new(f"{self.preset or 'ticked'}.rules")
        rules.text.from_string(content)
        rules.text.cursor_set(0)
        rules.tab = "TEXT"
        return f"Open '{rules.text.name}' in the Text Editor to change it"
