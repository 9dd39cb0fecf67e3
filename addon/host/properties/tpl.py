"""The settings of a TPL cue."""

import bpy
from bpy.props import BoolProperty, CollectionProperty, IntProperty, PointerProperty, StringProperty

from ...engine.score.model import DEFAULT_INSTRUMENT
from ..compat import path_property_options
from .motif import instrument_names


class CuesmithTplProperty(bpy.types.PropertyGroup):
    """A property of the picture that the script can read."""

    name: StringProperty(name="Name", description='The script reads this with property("name")')
    owner: PointerProperty(
        name="Owner", description="The data-block that has the property", type=bpy.types.ID
    )
    data_path: StringProperty(name="Path", description="The property's data path, such as location")
    array_index: IntProperty(
        name="Index", description="The channel: 0 for X, 1 for Y, 2 for Z", min=0, options=set()
    )


class CuesmithTpl(bpy.types.PropertyGroup):
    script: PointerProperty(
        name="Script", description="The text whose last expression plays", type=bpy.types.Text
    )
    instrument: StringProperty(
        name="Instrument",
        description="What plays the notes that name no instrument",
        default=DEFAULT_INSTRUMENT,
        search=instrument_names,
        search_options={"SUGGESTION"},
    )
    beats_per_bar: IntProperty(
        name="Beats a Bar",
        description="Where bar lines fall in click tracks and exported scores",
        default=4,
        min=1,
        max=32,
        options=set(),
    )
    properties: CollectionProperty(type=CuesmithTplProperty)
    active_property_index: IntProperty(
        name="Active Property", description="The property whose source is shown"
    )
    performer: StringProperty(
        name="MIDI File",
        description="Its keys, pedal and markers reach the script as events, from the cue's start",
        subtype="FILE_PATH",
        options=path_property_options(),
    )
    performer_follows_tempo: BoolProperty(
        name="Follow the Cue's Tempo",
        description="Put the file's beats on the cue's beats, rather than keep its own timing",
        options=set(),
    )


CLASSES = (CuesmithTplProperty, CuesmithTpl)
