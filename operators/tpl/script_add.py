import bpy
from bpy.props import EnumProperty, StringProperty

from ...addon.engine.errors import CuesmithError
from ...addon.host import compat
from ...addon.host.cues import active_cue
from ...addon.host.motifs import active_motif
from ...addon.host.tpl.examples import STARTER, example_summaries, new_script_from_example


# Not a SceneOperator: the Text Editor's templates must work where no sequencer shows a scene.
class CUESMITH_OT_script_add(bpy.types.Operator):
    """Add a TPL script, starting from an example"""

    bl_idname = "cuesmith.script_add"
    bl_label = "New TPL Script"
    bl_options = {"UNDO"}

    example: StringProperty(name="Example", description="What the script starts as", default=STARTER)
    use: EnumProperty(
        name="For",
        description="What takes the new script",
        items=(
            ("EDITOR", "Text Editor", "Only show it"),
            ("CUE", "Cue", "The active cue plays it"),
            ("MOTIF", "Motif", "The active motif is taken from it"),
        ),
        options={"SKIP_SAVE"},
    )

    @classmethod
    def description(cls, context: bpy.types.Context, properties: bpy.types.OperatorProperties) -> str:
        return example_summaries().get(properties.example, "")

    def execute(self, context: bpy.types.Context) -> set[str]:
        try:
            script = new_script_from_example(self.example)
        except CuesmithError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        scene = compat.sequencer_scene(context)
        if self.use == "CUE" and scene and (cue := active_cue(scene)):
            cue.tpl.script = script
        elif self.use == "MOTIF" and scene and (motif := active_motif(scene)):
            motif.script = script
        elif context.area and context.area.type == "TEXT_EDITOR":
            context.space_data.text = script
        return {"FINISHED"}
