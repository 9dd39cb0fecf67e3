from typing import Any

import bpy

from ...addon.host import meter
from ..base import CueOperator


class CUESMITH_OT_loudness_measure(CueOperator):
    """Measure the loudness and the true peak of the cue as it was last rendered"""

    bl_idname = "cuesmith.loudness_measure"
    bl_label = "Measure"
    bl_options: set[str] = set()

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        meter.measure(cue)
