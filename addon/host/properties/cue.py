"""A cue: a span of picture, its hits, and a source of sound."""

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

from ..items import unique_name
from .anchor import CuesmithAnchor
from .hit import CuesmithHit
from .mix import CuesmithMix
from .score import CuesmithScore
from .sonograph import CuesmithSonograph
from .tapestry import CuesmithTapestry
from .tpl import CuesmithTpl

MIN_BPM = 1.0
MAX_BPM = 1000.0
SOURCES = (
    ("SCORE", "Score", "Motifs, repeated to fit the picture", "FILE_SOUND", 0),
    ("TPL", "TPL Script", "A program that reacts to the picture", "SCRIPT", 1),
    ("SONOGRAPH", "Sonograph", "The picture itself, turned into sound", "IMAGE_DATA", 2),
    ("TAPESTRY", "Tapestry", "Recordings, taken apart and woven anew", "FORCE_HARMONIC", 3),
)
NOTE_SOURCES = ("SCORE", "TPL")


class CuesmithTempoPoint(bpy.types.PropertyGroup):
    seconds: FloatProperty(
        name="Time", description="Seconds from the start of the cue", min=0.0, options=set()
    )
    bpm: FloatProperty(
        name="Tempo",
        description="Beats a minute",
        default=120.0,
        min=MIN_BPM,
        max=MAX_BPM,
        step=100,
        options=set(),
    )
    is_pinned: BoolProperty(
        name="Pin", description="Keep exactly this tempo here when the cue is fitted", options=set()
    )


class CuesmithRender(bpy.types.PropertyGroup):
    """What a cue's last good render was made from, and where its strip was put."""

    job_hash: StringProperty()
    picture_json: StringProperty(description="The frames of the cue's start, end and hits at the time")
    sound: PointerProperty(type=bpy.types.Sound)
    strip_name: StringProperty()
    start_frame: IntProperty()
    length_frames: IntProperty()
    channel: IntProperty()
    home_channel: IntProperty(description="The user's channel, while another strip is in the way there")
    error: StringProperty(description="Why the last update failed")
    error_hash: StringProperty(description="The job that failed")


def _keep_name_unique(cue: "CuesmithCue", context: bpy.types.Context) -> None:
    """Scripts, reports and exported files know a cue by its name."""
    taken = {other.name for other in cue.id_data.cuesmith.cues if other != cue}
    name = unique_name(cue.name if cue.name.strip() else "Cue", taken)
    if name != cue.name:
        cue.name = name


class CuesmithCue(bpy.types.PropertyGroup):
    name: StringProperty(name="Name", description="The cue's name", update=_keep_name_unique)
    uid: StringProperty(description="Ties the cue to its strip through renames")
    source: EnumProperty(
        name="Source", description="Where the cue's sound comes from", items=SOURCES, options=set()
    )
    is_locked: BoolProperty(
        name="Lock",
        description="Keep this cue's sound and place as they are, whatever changes",
        options=set(),
    )
    seed: IntProperty(
        name="Seed", description="Another number makes other random choices", min=0, options=set()
    )
    start: PointerProperty(type=CuesmithAnchor)
    end: PointerProperty(type=CuesmithAnchor)
    hits: CollectionProperty(type=CuesmithHit)
    active_hit_index: IntProperty(name="Active Hit", description="The hit whose settings are shown")
    bpm: FloatProperty(
        name="Tempo",
        description="The wanted tempo in beats a minute, where the cue has no tempo points",
        default=120.0,
        min=MIN_BPM,
        max=MAX_BPM,
        step=100,
        options=set(),
    )
    tempo_points: CollectionProperty(type=CuesmithTempoPoint)
    active_tempo_point_index: IntProperty(
        name="Active Tempo Point", description="The point that hints are for"
    )
    score: PointerProperty(type=CuesmithScore)
    tpl: PointerProperty(type=CuesmithTpl)
    sonograph: PointerProperty(type=CuesmithSonograph)
    tapestry: PointerProperty(type=CuesmithTapestry)
    mix: PointerProperty(type=CuesmithMix)
    render: PointerProperty(type=CuesmithRender)


CLASSES = (CuesmithTempoPoint, CuesmithRender, CuesmithCue)
