import bpy

from ...addon.host import storage
from ..base import SceneOperator


class CUESMITH_OT_renders_clean_up(SceneOperator):
    """Delete the audio files of earlier renders that nothing plays any more. No other file is touched"""

    bl_idname = "cuesmith.renders_clean_up"
    bl_label = "Clean Up Renders"
    bl_options: set[str] = set()

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        removed, kept = storage.clean_up()
        note = f". The saved .blend still plays {len(kept)} more: save, and clean up again" if kept else ""
        return f"Unused renders deleted: {len(removed)}{note}"
