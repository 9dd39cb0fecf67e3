"""`workspace.cuesmith`: what is drawn over the sequencer. A workspace is saved, and undo leaves it alone."""

import bpy
from bpy.props import BoolProperty, IntVectorProperty, PointerProperty

MIN_CHOOSER_SIZE = (330, 170)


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
