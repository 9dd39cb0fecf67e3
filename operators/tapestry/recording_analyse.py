import bpy

from ...addon.host.tapestry.analysis import start_analysis
from .base import RecordingOperator


class CUESMITH_OT_recording_analyse(RecordingOperator):
    """Take the chosen part of the recording apart with these settings"""

    bl_idname = "cuesmith.recording_analyse"
    bl_label = "Analyse"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        start_analysis(scene)
