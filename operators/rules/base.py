"""What the operators on a result share."""

import bpy

from ...addon.host.rules.results import active_result
from ..base import SceneOperator


class ResultOperator(SceneOperator):
    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "Compose something first" if active_result(scene) is None else ""
