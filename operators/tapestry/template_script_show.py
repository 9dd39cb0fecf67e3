from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ..tpl.text_editor import show_script
from .base import TemplateOperator


class CUESMITH_OT_template_script_show(TemplateOperator):
    """Open the template's ChucK script in a Text Editor"""

    bl_idname = "cuesmith.template_script_show"
    bl_label = "Edit Script"
    bl_options: set[str] = set()

    def run_on(self, scene: bpy.types.Scene, template: Any) -> None:
        if template.script is None:
            raise CuesmithError("The template has no text. Choose one.")
        show_script(bpy.context, template.script)
