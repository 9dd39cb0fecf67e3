from typing import Any

import bpy

from ...addon.host.motifs import active_motif, free_motif_name, new_motif
from .base import MotifOperator

_SETTINGS = (
    *("kind", "text", "instrument", "script", "call", "sound"),
    *("loop_beats", "loop_start_seconds", "loop_seconds", "loop_follows_tempo"),
)


class CUESMITH_OT_motif_copy(MotifOperator):
    """Add a copy of the active motif, to make a variant of it"""

    bl_idname = "cuesmith.motif_copy"
    bl_label = "Copy Motif"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        motif: Any = active_motif(scene)
        new_motif(
            scene, free_motif_name(scene, motif.name), **{name: getattr(motif, name) for name in _SETTINGS}
        )
