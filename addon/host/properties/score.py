"""The settings of a score cue: its expression, and how it may be fitted."""

from contextlib import suppress

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, StringProperty

from ...engine.errors import CuesmithError

TEMPO_MODES = (
    ("SHAPE", "Shape the Curve", "Bend the tempo as little and as smoothly as meets every hit", 0),
    ("SCALE", "Scale the Curve", "Make the whole curve faster or slower", 1),
    ("POINT", "Move One Point", "Change only the chosen tempo point", 2),
    ("KEEP", "Keep the Tempo", "Leave the tempo as it is, and show the gap to the picture", 3),
)


def _link_hits(self: "CuesmithScore", context: bpy.types.Context) -> None:
    from ..cues import link_named_hits

    scene = self.id_data
    # A marker that cannot be told from another is reported when the cue is updated.
    with suppress(CuesmithError):
        link_named_hits(scene, next(cue for cue in scene.cuesmith.cues if cue.score == self))


class CuesmithScore(bpy.types.PropertyGroup):
    expression: StringProperty(
        name="Expression",
        description="Motifs in order. * repeats one as often as fits, and @name starts the next on a hit",
        update=_link_hits,
    )
    use_tolerances: BoolProperty(
        name="Tolerances",
        description="Set how far an arrangement may be from the picture's length before the tempo is fitted. "
        "Otherwise the tempo range decides",
        options=set(),
    )
    shorter_seconds: FloatProperty(
        name="Shorter",
        description="How many seconds shorter than the picture an arrangement may be, at the wanted tempo",
        default=1.0,
        min=0.0,
        soft_max=10.0,
        options=set(),
    )
    longer_seconds: FloatProperty(
        name="Longer",
        description="How many seconds longer than the picture an arrangement may be, at the wanted tempo",
        default=1.0,
        min=0.0,
        soft_max=10.0,
        options=set(),
    )
    tempo_mode: EnumProperty(
        name="Fit By", description="How the tempo takes up the difference", items=TEMPO_MODES, options=set()
    )
    fit_point: IntProperty(
        name="Point", description="Which tempo point moves, counting from 1", default=1, min=1, options=set()
    )
    min_bpm: FloatProperty(
        name="Slowest",
        description="The slowest tempo allowed. 0 follows the wanted tempo",
        min=0.0,
        max=1000.0,
        options=set(),
    )
    max_bpm: FloatProperty(
        name="Fastest",
        description="The fastest tempo allowed. 0 follows the wanted tempo",
        min=0.0,
        max=1000.0,
        options=set(),
    )
    allow_jumps: BoolProperty(
        name="Allow Jumps", description="Let the tempo change at once on a hit", options=set()
    )
    active_section: IntProperty(
        name="Section",
        description="Which stretch between the hits of the expression to show, counting from 1",
        default=1,
        min=1,
        options=set(),
    )
    # JSON, because Blender's number properties have too few digits for a tempo that must land on a sample.
    chosen_json: StringProperty(description="The counts that the user chose, by the key of their part")
    pinned_json: StringProperty(description="The counts that no refit may change, by the key of their part")
    pack_json: StringProperty(description="The motifs, hits and expression that Score This Cut gave the cue")
    fit_json: StringProperty(
        description="The fit that was last rendered, with the hash of what it was made for"
    )


CLASSES = (CuesmithScore,)
