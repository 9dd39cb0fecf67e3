"""The row that shows one anchor, wherever a panel has one."""

import textwrap
from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host.anchors import Timeline, describe_anchor

_LABEL_SHARE = 0.2
_PIXELS_A_LETTER = 6.5
_MARGIN_PIXELS = 75


def draw_anchor(layout: bpy.types.UILayout, context: bpy.types.Context, anchor: Any, label: str) -> None:
    """What the anchor follows, with a menu to change that, its frame and offset, or why it is lost."""
    timeline = Timeline(anchor.id_data)
    path = anchor.path_from_id()
    split = layout.split(factor=_LABEL_SHARE)
    split.label(text=label)
    column = split.column(align=True)
    icon = anchor.bl_rna.properties["kind"].enum_items[anchor.kind].icon
    text = describe_anchor(anchor, timeline)
    menu = column.operator_menu_enum("cuesmith.anchor_attach", "to", text=text[0].upper() + text[1:], icon=icon)
    menu.anchor_path = path
    if not anchor.is_set:
        return
    try:
        frame = timeline.frame_of(anchor)
    except CuesmithError as error:
        _draw_lost(layout.box(), context, path, str(error))
        return
    row = column.row(align=True)
    row.prop(anchor, "frame" if anchor.kind == "FRAME" else "offset_frames")
    row.operator("cuesmith.anchor_jump", text=f"{float(frame):.7g}", icon="TIME").anchor_path = path


def _draw_lost(box: bpy.types.UILayout, context: bpy.types.Context, path: str, reason: str) -> None:
    pixels = context.region.width / (context.preferences.system.ui_scale or 1)
    column = box.column(align=True)
    column.alert = True
    for line in textwrap.wrap(reason, max(int((pixels - _MARGIN_PIXELS) / _PIXELS_A_LETTER), 16)):
        column.label(text=line)
    box.operator("cuesmith.anchor_relink", icon="LINKED").anchor_path = path
