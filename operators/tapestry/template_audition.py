from typing import Any

import bpy

from ...addon.host.tapestry import live
from ..base import CueOperator
from .base import TemplateOperator


class CUESMITH_OT_template_audition(TemplateOperator):
    """Hear the active template. Changes to its settings are heard as you make them"""

    bl_idname = "cuesmith.template_audition"
    bl_label = "Audition Template"
    bl_options: set[str] = set()

    def run_on(self, scene: bpy.types.Scene, template: Any) -> None:
        live.play_template(scene, template)


class CUESMITH_OT_tapestry_audition(CueOperator):
    """Hear the cue from the playhead, without its fades and loudness. Changes are heard as you make them"""

    bl_idname = "cuesmith.tapestry_audition"
    bl_label = "Play Live"
    bl_options: set[str] = set()
    sources = ("TAPESTRY",)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        live.play_cue(scene, cue)
