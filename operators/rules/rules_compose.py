import bpy
from bpy.props import EnumProperty

from ...addon.engine.errors import CuesmithError
from ...addon.host.rules.sidebar import start_job
from ..base import SceneOperator

_JOBS = (
    ("LIBRARY", "Compose", "Search for motifs that keep the ticked rules"),
    ("TEXT", "Compose", "Search for motifs that keep the rules of the text"),
    ("VARY", "Vary", "Write variations of the active motif's tune, with the same length and ending"),
    ("SECOND_VOICE", "Add a Second Voice", "Write a line in counterpoint to the active motif's tune"),
    ("HARMONISE", "Harmonise in Four Parts", "Write alto, tenor and bass under the active motif's tune"),
    ("BRIDGE", "Write a Bridge", "Write a line that exactly fills the time that the cue's repeats leave"),
)


class CUESMITH_OT_rules_compose(SceneOperator):
    """Search for music that keeps rules, and list the results"""

    bl_idname = "cuesmith.rules_compose"
    bl_label = "Compose by Rules"

    job: EnumProperty(name="Job", description="What to compose", items=_JOBS)

    @classmethod
    def description(cls, context: bpy.types.Context, properties: bpy.types.OperatorProperties) -> str:
        return next(description for job, _, description in _JOBS if job == properties.job)

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        start_job(scene, self.job)
        if problem := scene.cuesmith.rules.problem:
            raise CuesmithError(problem)
