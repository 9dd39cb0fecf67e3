"""What a scene exports, and the timecode that its exports carry."""

import bpy
from bpy.props import EnumProperty, IntProperty, StringProperty

EXPORT_KINDS = (
    ("MIDI", "MIDI", "A type 1 file with the tempo map, metres, hits and a track for each voice", 1),
    ("MUSICXML", "MusicXML", "A score for notation programs", 2),
    ("MIX", "Mix", "The cue's sound as a WAV file", 4),
    ("STEMS", "Stems", "A WAV file for each voice. Together they add up to the mix", 8),
    ("CLICK", "Click Track", "A metronome that follows the cue's bars and tempo", 16),
)
TIMECODE_COUNTS = (
    ("AUTO", "Automatic", "Drop-frame at 29.97 and 59.94 fps, and non-drop at every other rate", 0),
    ("DROP", "Drop-frame", "Skip frame numbers so that timecode keeps up with the clock", 1),
    ("NON_DROP", "Non-drop", "Number every frame", 2),
)


class CuesmithExchange(bpy.types.PropertyGroup):
    kinds: EnumProperty(
        name="Files",
        description="What to write for each cue. Shift-click to choose several",
        items=EXPORT_KINDS,
        default={"MIDI", "STEMS"},
        options={"ENUM_FLAG"},
    )
    count_in_bars: IntProperty(
        name="Count-in", description="Bars of clicks before the cue starts", min=0, max=16, options=set()
    )
    start_timecode: StringProperty(
        name="Starts At",
        description="The timecode of the scene's first frame, for cue sheets, MIDI and WAV files",
        default="00:00:00:00",
    )
    timecode_count: EnumProperty(
        name="Count", description="How timecode numbers frames", items=TIMECODE_COUNTS, options=set()
    )


CLASSES = (CuesmithExchange,)
