"""`scene.cuesmith`, and the tags on the strips and sounds that Cuesmith makes."""

import bpy
from bpy.props import BoolProperty, CollectionProperty, IntProperty, PointerProperty, StringProperty

from ..compat import STRIP_TYPE
from .cue import CuesmithCue
from .exchange import CuesmithExchange
from .motif import CuesmithMotif
from .packs import CuesmithScoring
from .rules import CuesmithRules
from .templates import CuesmithTemplateLibrary


class CuesmithProject(bpy.types.PropertyGroup):
    format_version: IntProperty(description="The format of everything stored here; 0 until something is")
    cues: CollectionProperty(type=CuesmithCue)
    active_cue_index: IntProperty(name="Active Cue", description="The cue whose settings are shown")
    motifs: CollectionProperty(type=CuesmithMotif)
    active_motif_index: IntProperty(name="Active Motif", description="The motif whose notes are shown")
    auto_update: BoolProperty(
        name="Update After Edits",
        description="Update stale cues by themselves after each edit",
        options=set(),
    )
    last_changes: StringProperty(description="What the last update changed, a line for each cue")
    templates: PointerProperty(type=CuesmithTemplateLibrary)
    rules: PointerProperty(type=CuesmithRules)
    scoring: PointerProperty(type=CuesmithScoring)
    exchange: PointerProperty(type=CuesmithExchange)


CLASSES = (CuesmithProject,)


def register() -> None:
    bpy.types.Scene.cuesmith = PointerProperty(type=CuesmithProject)
    STRIP_TYPE.cuesmith_cue = StringProperty(
        description="The uid of the cue that this strip plays", options={"HIDDEN"}
    )
    bpy.types.Sound.cuesmith_hash = StringProperty(
        description="The job that this sound renders", options={"HIDDEN"}
    )


def unregister() -> None:
    del bpy.types.Sound.cuesmith_hash
    del STRIP_TYPE.cuesmith_cue
    del bpy.types.Scene.cuesmith
