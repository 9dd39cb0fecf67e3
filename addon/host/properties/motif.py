"""A named piece of music that expressions and scripts repeat."""

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, PointerProperty, StringProperty

from ...engine.score.model import DEFAULT_INSTRUMENT
from .motif_fields import field_properties

MOTIF_KINDS = (
    ("NOTES", "Notes", "Notes written as text", "ALIGN_LEFT", 0),
    ("TPL", "TPL", "A finite sound from a TPL script", "SCRIPT", 1),
    ("LOOP", "Audio", "A recorded loop or stinger that follows the tempo", "SOUND", 2),
)


def instrument_names(
    self: bpy.types.PropertyGroup, context: bpy.types.Context, typed: str
) -> list[tuple[str, str]]:
    from ..soundfonts import instrument_choices

    return instrument_choices(self.id_data)


def _follow_rename(motif: "CuesmithMotif", context: bpy.types.Context) -> None:
    if not motif.known_name:
        motif.known_name = motif.name
    elif motif.name != motif.known_name:
        from ..renames import follow_motif

        follow_motif(motif)


class CuesmithMotif(bpy.types.PropertyGroup):
    name: StringProperty(name="Name", description="What expressions call this motif", update=_follow_rename)
    known_name: StringProperty(description="The name before a rename")
    kind: EnumProperty(name="Kind", description="How the motif is written", items=MOTIF_KINDS, options=set())
    text: StringProperty(
        name="Notes", description="Notes such as C4:q E4:e r:e. A semicolon starts another voice"
    )
    instrument: StringProperty(
        name="Instrument",
        description="What plays the voices that name no instrument of their own",
        default=DEFAULT_INSTRUMENT,
        search=instrument_names,
        search_options={"SUGGESTION"},
    )
    script: PointerProperty(
        name="Script", description="The text that holds the definition", type=bpy.types.Text
    )
    call: StringProperty(name="Sound", description="A TPL expression that ends, such as mel(C4)")
    sound: PointerProperty(name="Sound", description="The recording", type=bpy.types.Sound)
    loop_beats: FloatProperty(
        name="Beats",
        description="How many beats the recording lasts",
        default=4.0,
        min=0.0625,
        soft_max=64.0,
        options=set(),
    )
    loop_start_seconds: FloatProperty(
        name="Start",
        description="Where in the recording the motif starts, in seconds",
        min=0.0,
        precision=3,
        options=set(),
    )
    loop_seconds: FloatProperty(
        name="Length",
        description="How many seconds of the recording to use. 0 goes to its end",
        min=0.0,
        precision=3,
        options=set(),
    )
    loop_follows_tempo: BoolProperty(
        name="Follow Tempo",
        description="Stretch the recording over its beats. Off, it plays as recorded and rings on past them",
        default=True,
        options=set(),
    )


CuesmithMotif.__annotations__.update(field_properties())

CLASSES = (CuesmithMotif,)
