import bpy

from ...addon.host import jobs


class CUESMITH_OT_jobs_cancel(bpy.types.Operator):
    """Stop the work that is under way (Esc). Strips keep the sound they have"""

    bl_idname = "cuesmith.jobs_cancel"
    bl_label = "Cancel"

    def execute(self, context: bpy.types.Context) -> set[str]:
        jobs.cancel()
        return {"FINISHED"}
