"""`scene.cuesmith.scoring`: what the Score This Cut button does."""

import bpy
from bpy.props import BoolProperty, EnumProperty, StringProperty

from ...engine.score.pitch import PITCH_CLASS_NAMES

DEFAULT_PACK = "Tender"
KEYS = (
    ("OWN", "As Written", "The key that the pack was written in", 0),
    *(
        (name, name, f"Move the music so that its home note is {name}", number)
        for number, name in enumerate(PITCH_CLASS_NAMES, 1)
    ),
)


class CuesmithScoring(bpy.types.PropertyGroup):
    pack: StringProperty(name="Pack", description="The name of the music to use", default=DEFAULT_PACK)
    key: EnumProperty(
        name="Key",
        description="How high the music lies. Match it to other music nearby",
        items=KEYS,
        options=set(),
    )
    use_cuts: BoolProperty(
        name="Cuts", description="Let the music answer the cuts between strips", default=True, options=set()
    )
    use_markers: BoolProperty(
        name="Markers",
        description="Let the music answer the markers. They count for more than cuts",
        default=True,
        options=set(),
    )
    use_shots: BoolProperty(
        name="Shots",
        description="Look through movie strips first, and let the music answer the shot changes in them",
        options=set(),
    )


CLASSES = (CuesmithScoring,)
