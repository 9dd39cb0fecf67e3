"""The settings of a tapestry cue: the templates that it plays."""

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    StringProperty,
)

from .templates import template_choices

PLACEMENTS = (
    ("START", "From the Start", "An event plays once. A background, loop or bag fills the cue", 0),
    ("HITS", "On Hits", "It plays on each hit. A loop or a bag plays one of its events on each", 1),
)
FADES = (
    ("NONE", "None", "The level stays as it is", 0),
    ("IN", "In", "It fades in over the whole cue", 1),
    ("OUT", "Out", "It fades out over the whole cue", 2),
)


class CuesmithTapestryLayer(bpy.types.PropertyGroup):
    template: StringProperty(name="Template", description="The template to play", search=template_choices)
    number: IntProperty(description="Keeps the layer's random choices when other layers come and go", min=0)
    placement: EnumProperty(
        name="Plays", description="When the template plays", items=PLACEMENTS, options=set()
    )
    hit_prefix: StringProperty(name="Hits Named", description="Only the hits whose names start with this")
    level_db: FloatProperty(
        name="Level (dB)",
        description="Gain in dB. Its keyframes move with the cue",
        min=-120,
        max=48,
        soft_min=-60,
        soft_max=12,
        step=10,
        precision=1,
    )
    fade: EnumProperty(
        name="Fade",
        description="Fade one layer out and another in to turn one ambience into the next",
        items=FADES,
        options=set(),
    )
    mute: BoolProperty(name="Mute", description="Leave this layer out", options=set())


class CuesmithTapestry(bpy.types.PropertyGroup):
    layers: CollectionProperty(type=CuesmithTapestryLayer)
    active_layer_index: IntProperty(name="Active Layer", description="The layer whose settings are shown")


CLASSES = (CuesmithTapestryLayer, CuesmithTapestry)
