"""The rows that show one anchor, wherever a panel has one."""

from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host.anchors import Timeline, describe_anchor
from ...addon.host.anchors.relink import relink_offer
from ..base import draw_error

_LABEL_SHARE = 0.18


def draw_anchor(layout: bpy.types.UILayout, context: bpy.types.Context, anchor: Any, label: str) -> None:
    """What the anchor follows, with a menu to change that, its offset and frame, or why it is lost."""
    timeline = Timeline(anchor.id_data)
    path = anchor.path_from_id()
    split = layout.split(factor=_LABEL_SHARE)
    split.use_property_split = False
    split.label(text=label)
    column = split.column(align=True)
    text = describe_anchor(anchor, timeline)
    menu = column.operator_menu_enum(
        "cuesmith.anchor_attach",
        "to",
        text=text[0].upper() + text[1:],
        icon=anchor_icon(anchor),
        translate=False,
    )
    menu.anchor_path = path
    if not anchor.is_set:
        return
    try:
        frame = timeline.frame_of(anchor)
    except CuesmithError as error:
        box = layout.box()
        draw_error(box, context, error)
        if offer := relink_offer(timeline, anchor):
            relink = box.operator("cuesmith.anchor_relink", text=f"Relink to {offer.text}", icon="LINKED")
            relink.anchor_path = path
        return
    row = column.split(factor=0.58, align=True)
    row.prop(anchor, "frame" if anchor.kind == "FRAME" else "offset_frames")
    row.operator("cuesmith.anchor_jump", text=f"{float(frame):.7g}", icon="NEXT_KEYFRAME").anchor_path = path


def anchor_icon(anchor: Any) -> str:
    return anchor.bl_rna.properties["kind"].enum_items[anchor.kind].icon
