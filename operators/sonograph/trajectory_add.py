from typing import Any

import bpy

from ...addon.host.sonograph.trajectories import add_trajectory
from ..base import CueOperator


class CUESMITH_OT_trajectory_add(CueOperator):
    """Add a mobile that sounds what it finds in the picture"""

    bl_idname = "cuesmith.trajectory_add"
    bl_label = "Add Trajectory"
    sources = ("SONOGRAPH",)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        add_trajectory(scene, cue)
