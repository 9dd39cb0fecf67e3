from typing import Any

import bpy

from ...addon.host.tapestry.library import remove_template
from .base import TemplateOperator


class CUESMITH_OT_template_remove(TemplateOperator):
    """Remove the active template, if nothing plays it"""

    bl_idname = "cuesmith.template_remove"
    bl_label = "Remove Template"

    def run_on(self, scene: bpy.types.Scene, template: Any) -> None:
        remove_template(scene, template)
