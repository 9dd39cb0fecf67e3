from typing import Any

import bpy

from ...addon.host.sonograph.trajectories import active_trajectory, remove_trajectory
from .trajectory_base import TrajectoryOperator


class CUESMITH_OT_trajectory_remove(TrajectoryOperator):
    """Remove the active trajectory and its keyframes"""

    bl_idname = "cuesmith.trajectory_remove"
    bl_label = "Remove Trajectory"

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        remove_trajectory(scene, cue, active_trajectory(scene))
