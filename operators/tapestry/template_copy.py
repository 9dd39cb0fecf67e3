from typing import Any

import bpy

from ...addon.host.tapestry.library import copy_template
from .base import TemplateOperator


class CUESMITH_OT_template_copy(TemplateOperator):
    """Add a copy of the active template, without its keyframes"""

    bl_idname = "cuesmith.template_copy"
    bl_label = "Copy Template"

    def run_on(self, scene: bpy.types.Scene, template: Any) -> None:
        copy_template(scene, template)
