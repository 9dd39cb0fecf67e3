import bpy

from ...addon.host import audition
from ..base import SceneOperator
from .base import chosen_key


class CUESMITH_OT_pack_audition(SceneOperator):
    """Hear a little of the pack before you score with it"""

    bl_idname = "cuesmith.pack_audition"
    bl_label = "Audition Pack"
    bl_options: set[str] = set()

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        from ...addon.host.packs.preview import preview_job

        audition.play_job(preview_job(scene, scene.cuesmith.scoring.pack, chosen_key(scene)))
