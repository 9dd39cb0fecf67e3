import bpy

from ...addon.host.rules.results import running_search, stop_search
from ..base import SceneOperator


class CUESMITH_OT_rules_stop(SceneOperator):
    """End the search and list what it has found so far. Esc ends it with nothing"""

    bl_idname = "cuesmith.rules_stop"
    bl_label = "Stop"
    bl_options: set[str] = set()

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "" if running_search() else "No search is running"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        stop_search()
