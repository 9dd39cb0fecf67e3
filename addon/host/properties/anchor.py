"""A moment of the picture that a cue or a hit is attached to."""

import bpy
from bpy.props import EnumProperty, FloatProperty, PointerProperty, StringProperty

from ..compat import STRIP_TYPE

KINDS = (
    ("NONE", "Nothing", "Not attached yet", "UNLINKED", 0),
    ("FRAME", "Frame", "A fixed frame of the timeline", "TIME", 1),
    ("MARKER", "Marker", "A marker, wherever it is moved", "MARKER_HLT", 2),
    ("STRIP_START", "Strip Start", "The first frame of a strip", "TRACKING_FORWARDS_SINGLE", 3),
    ("STRIP_END", "Strip End", "The frame after a strip's last", "TRACKING_BACKWARDS_SINGLE", 4),
    ("STRIP_FRAME", "Strip Frame", "A frame of a strip's content", "SEQUENCE", 5),
    ("KEYFRAME", "Keyframe", "A keyframe, wherever it is moved", "KEYTYPE_KEYFRAME_VEC", 6),
)
MAX_FRAME = 1_048_574
"""The last frame of Blender's timeline."""


class CuesmithAnchor(bpy.types.PropertyGroup):
    kind: EnumProperty(
        name="Attached To", description="What this moment follows", items=KINDS, options={"HIDDEN"}
    )
    frame: FloatProperty(
        name="Frame",
        description="The fixed frame of the timeline",
        min=-MAX_FRAME,
        max=MAX_FRAME,
        step=100,
        precision=1,
        options=set(),
    )
    offset_frames: FloatProperty(
        name="Offset",
        description="Frames after the thing it is attached to, or before it if negative",
        min=-MAX_FRAME,
        max=MAX_FRAME,
        step=100,
        precision=1,
        options=set(),
    )
    owner: PointerProperty(name="Owner", description="The data-block with the keyframe", type=bpy.types.ID)
    action: PointerProperty(name="Action", description="The action with the keyframe", type=bpy.types.Action)
    record: StringProperty(
        name="Record",
        description="How to recognise the marker, strip or keyframe again after an edit",
        options={"HIDDEN"},
    )

    @property
    def is_set(self) -> bool:
        return self.kind != "NONE"


CLASSES: tuple[type, ...] = (CuesmithAnchor,)
_TAGGED_TYPES = (bpy.types.TimelineMarker, STRIP_TYPE)


def register() -> None:
    for tagged in _TAGGED_TYPES:
        tagged.cuesmith_tags = StringProperty(
            name="Cuesmith Tags",
            description="Lets anchors recognise this after it is renamed, split or copied",
            options={"HIDDEN"},
        )


def unregister() -> None:
    for tagged in _TAGGED_TYPES:
        del tagged.cuesmith_tags
