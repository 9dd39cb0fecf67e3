from typing import Any

import bpy

from ...addon.host.properties.cue import NOTE_SOURCES
from ...addon.host.voices import list_voices
from ..base import CueOperator


class CUESMITH_OT_voices_list(CueOperator):
    """List the voices that the cue has now. Their settings stay"""

    bl_idname = "cuesmith.voices_list"
    bl_label = "List Voices"
    sources = NOTE_SOURCES

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        list_voices(scene, cue)
