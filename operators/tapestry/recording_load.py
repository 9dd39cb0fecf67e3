import bpy
from bpy.props import BoolProperty, StringProperty

from ...addon.host import compat
from ...addon.host.tapestry.analysis import (
    analysed_request,
    load_background_again,
    load_recording,
    start_analysis,
)
from ..base import SceneOperator
from .analysis_view import open_view
from .base import FileChooser


def _analyse_and_show(context: bpy.types.Context, scene: bpy.types.Scene) -> None:
    start_analysis(scene)
    open_view(context)


def _chosen_strip(scene: bpy.types.Scene) -> compat.Strip | None:
    strips = [strip for strip in compat.selected_strips(scene) if strip.type in ("SOUND", "MOVIE")]
    return min(strips, key=lambda strip: strip != scene.sequence_editor.active_strip, default=None)


class CUESMITH_OT_recording_from_strip(SceneOperator):
    """Take the sound of the selected sound strip or movie strip apart"""

    bl_idname = "cuesmith.recording_from_strip"
    bl_label = "Analyse Strip"

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "Select a sound strip or a movie strip" if _chosen_strip(scene) is None else ""

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        load_recording(scene, _chosen_strip(scene))
        _analyse_and_show(context, scene)


class CUESMITH_OT_recording_from_file(FileChooser, SceneOperator):
    """Take a sound file, or the sound of a video, apart"""

    bl_idname = "cuesmith.recording_from_file"
    bl_label = "Analyse File"

    filepath: StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})
    filter_sound: BoolProperty(default=True, options={"HIDDEN"})
    filter_movie: BoolProperty(default=True, options={"HIDDEN"})
    filter_folder: BoolProperty(default=True, options={"HIDDEN"})

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        load_recording(scene, self.filepath)
        _analyse_and_show(context, scene)


class CUESMITH_OT_recording_from_background(SceneOperator):
    """Analyse the background that is left, to take more out of it"""

    bl_idname = "cuesmith.recording_from_background"
    bl_label = "Analyse Background Again"

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "" if analysed_request(scene) else "Analyse a recording first"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        load_background_again(scene)
        _analyse_and_show(context, scene)
