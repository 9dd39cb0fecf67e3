"""A moment of the picture that the music answers."""

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, PointerProperty, StringProperty

from .anchor import CuesmithAnchor

HIT_KINDS = (
    ("BEAT", "Beat", "A beat falls on the hit", 0),
    ("BAR", "Bar Line", "A bar starts on the hit", 1),
    ("BOUNDARY", "Motif Boundary", "A motif starts on the hit", 2),
    ("ONE_OFF", "One-off Motif", "A motif plays once over the music, starting on the hit", 3),
    ("NONE", "Nothing", "The music takes no notice, unless the expression or a script names the hit", 4),
)


def motif_names(self: bpy.types.PropertyGroup, context: bpy.types.Context, typed: str) -> list[str]:
    return [motif.name for motif in self.id_data.cuesmith.motifs]


def _follow_rename(hit: "CuesmithHit", context: bpy.types.Context) -> None:
    if not hit.known_name:
        hit.known_name = hit.name
    elif hit.name != hit.known_name:
        from ..renames import follow_hit

        follow_hit(hit)


class CuesmithHit(bpy.types.PropertyGroup):
    name: StringProperty(
        name="Name",
        description="Write @ and this name in the expression to start a motif here",
        update=_follow_rename,
    )
    known_name: StringProperty(description="The name before a rename")
    anchor: PointerProperty(type=CuesmithAnchor)
    kind: EnumProperty(
        name="Lands On",
        description="What the music does at this hit, where the expression does not name it",
        items=HIT_KINDS,
        options=set(),
    )
    is_hard: BoolProperty(
        name="Exact",
        description="Meet this hit exactly or report a conflict, rather than come near",
        default=True,
        options=set(),
    )
    weight: FloatProperty(
        name="Weight",
        description="How much this hit matters beside the others that are not exact",
        default=1.0,
        min=0.0,
        soft_max=10.0,
        options=set(),
    )
    tolerance_frames: FloatProperty(
        name="Tolerance",
        description="How many frames early or late still count as meeting a hit that is not exact",
        default=2.0,
        min=0.0,
        soft_max=24.0,
        precision=1,
        options=set(),
    )
    motif: StringProperty(
        name="Motif", description="The motif that plays once on this hit", search=motif_names
    )


CLASSES = (CuesmithHit,)
