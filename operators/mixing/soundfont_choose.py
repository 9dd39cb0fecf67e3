from typing import Any

import bpy
from bpy.props import StringProperty

from ...addon.host.soundfonts import choose_font
from ..base import CueOperator


class CUESMITH_OT_soundfont_choose(CueOperator):
    """Play the cue's sampled instruments from this SoundFont"""

    bl_idname = "cuesmith.soundfont_choose"
    bl_label = "Choose SoundFont"

    font: StringProperty(name="SoundFont", description="A path, or the file name of an installed font")

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        choose_font(scene, cue, self.font)
