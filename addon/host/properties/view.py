"""`workspace.cuesmith`: what is drawn over the sequencer. A workspace is saved, and undo leaves it alone."""

import bpy
from bpy.props import BoolProperty, EnumProperty, IntProperty, IntVectorProperty, PointerProperty

MIN_CHOOSER_SIZE = (330, 170)
MIN_ROLL_HEIGHT = 130
SNAPS = (
    ("1", "1/4", "Quarter notes: whole beats", 0),
    ("1/2", "1/8", "Eighth notes", 1),
    ("1/4", "1/16", "Sixteenth notes", 2),
    ("1/8", "1/32", "Thirty-second notes", 3),
    ("1/3", "1/8 T", "Eighth-note triplets", 4),
    ("1/6", "1/16 T", "Sixteenth-note triplets", 5),
)
"""Each is identified by its beats."""


class CuesmithView(bpy.types.PropertyGroup):
    show_cues: BoolProperty(
        name="Cues",
        description="Show each cue along the top of the timeline, with its motifs, beats and hits",
        default=True,
    )
    show_bar_lines: BoolProperty(
        name="Bar Lines", description="Draw the active cue's bar lines down across the strips, to cut on"
    )
    show_tempo: BoolProperty(
        name="Tempo Curve", description="Show the active cue's tempo over the timeline, with points to drag"
    )
    show_chooser: BoolProperty(
        name="RepChooser",
        description="Show the arrangements that fit the active cue as bars over the timeline, to choose from",
    )
    show_piano_roll: BoolProperty(
        name="Piano Roll",
        description="Show the active motif's notes along the bottom of the timeline, to edit",
    )
    piano_roll_height: IntProperty(
        name="Piano Roll Height",
        description="In pixels at a resolution scale of 1",
        default=340,
        min=MIN_ROLL_HEIGHT,
    )
    piano_roll_snap: EnumProperty(
        name="Grid", description="The steps in which notes move", items=SNAPS, default="1/2"
    )
    use_piano_roll_sound: BoolProperty(
        name="Hear Edits", description="Play a note when it is added, picked or moved", default=True
    )
    show_template_lane: BoolProperty(
        name="Drag Members",
        description="Show the active timeline template at the bottom of the sequencer, to drag templates on",
    )
    show_streamers: BoolProperty(
        name="Streamers",
        description="Sweep a line across the preview that reaches its right edge on each start, hit and end",
    )
    show_punches: BoolProperty(
        name="Punches", description="Flash a disc over the preview on each start, hit and end"
    )
    chooser_size: IntVectorProperty(
        name="RepChooser Size",
        description="Width and height, in pixels at a resolution scale of 1",
        size=2,
        default=(820, 330),
        min=0,
    )
    chooser_offset: IntVectorProperty(
        name="RepChooser Offset",
        description="How far it was dragged from the top right, in pixels at a resolution scale of 1",
        size=2,
    )


CLASSES = (CuesmithView,)


def register() -> None:
    bpy.types.WorkSpace.cuesmith = PointerProperty(type=CuesmithView)


def unregister() -> None:
    del bpy.types.WorkSpace.cuesmith
