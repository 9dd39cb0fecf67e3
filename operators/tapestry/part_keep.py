import bpy
from bpy.props import EnumProperty

from ...addon.host.tapestry.analysis import analysis_of, keep_part, play_part, play_selection
from .base import RecordingOperator

_PARTS = (
    ("EVENT", "Event", "The active event"),
    ("SINES", "Sinusoids", "All the tracks, as one event"),
    ("TRANSIENTS", "Transients", "All the transients, as one"),
    ("BACKGROUND", "Background", "What is left"),
)


def _part(scene: bpy.types.Scene, choice: str) -> int | str:
    return analysis_of(scene).active_event_index if choice == "EVENT" else choice.lower()


class CUESMITH_OT_part_keep(RecordingOperator):
    """Add this part of the recording to the library as a template"""

    bl_idname = "cuesmith.part_keep"
    bl_label = "Keep as Template"

    part: EnumProperty(name="Part", description="The part to keep", items=_PARTS, options={"SKIP_SAVE"})

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return f"Added template '{keep_part(scene, _part(scene, self.part)).name}'"


class CUESMITH_OT_part_audition(RecordingOperator):
    """Hear this part of the recording alone"""

    bl_idname = "cuesmith.part_audition"
    bl_label = "Audition Part"
    bl_options: set[str] = set()

    part: EnumProperty(
        name="Part",
        description="The part to hear",
        items=(*_PARTS, ("SELECTION", "Selection", "The chosen times and frequencies")),
        options={"SKIP_SAVE"},
    )

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        if self.part == "SELECTION":
            play_selection(scene)
        else:
            play_part(scene, _part(scene, self.part))
