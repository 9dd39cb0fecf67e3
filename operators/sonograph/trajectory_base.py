import bpy

from ...addon.host.sonograph.trajectories import active_trajectory
from ..base import CueOperator


class TrajectoryOperator(CueOperator):
    """Works on the active trajectory."""

    sources = ("SONOGRAPH",)

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return super().hindrance(context, scene) or (
            "" if active_trajectory(scene) else "Add a trajectory first"
        )
