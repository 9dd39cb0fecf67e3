from typing import Any

import bpy
from bpy.props import EnumProperty

from ...addon.engine.sonograph.presets import PRESETS
from ...addon.host.sonograph.editing import set_sonograph
from ..base import CueOperator


class CUESMITH_OT_sonograph_preset(CueOperator):
    """Start from ready-made settings. Images, trajectories and a harmony taken from a cue stay"""

    bl_idname = "cuesmith.sonograph_preset"
    bl_label = "Preset"
    sources = ("SONOGRAPH",)

    preset: EnumProperty(
        name="Preset",
        items=[(key.upper(), preset.label, preset.description) for key, preset in PRESETS.items()],
    )

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        set_sonograph(scene, cue, preset=self.preset)
