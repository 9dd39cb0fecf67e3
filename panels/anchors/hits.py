"""The active cue's hits, and how closely the music meets each."""

from typing import Any

import bpy

from ...addon.host.hit_finding.report import HitReport, hit_reports
from ...addon.host.items import active_item
from ..base import CuePanel, draw_text
from .draw import anchor_icon, draw_anchor

_shown: list[HitReport] = []
"""Worked out once by the panel for the rows that its list then draws."""


class CUESMITH_UL_hits(bpy.types.UIList):
    def draw_item(
        self,
        context: bpy.types.Context,
        layout: bpy.types.UILayout,
        cue: Any,
        hit: Any,
        icon: int,
        active_data: Any,
        active_property: str,
        index: int,
    ) -> None:
        report = _shown[index]
        split = layout.split(factor=0.52)
        split.prop(
            hit, "name", text="", emboss=False, icon="ERROR" if report.is_lost else anchor_icon(hit.anchor)
        )
        row = split.split(factor=0.48)
        frame, verdict = row.row(), row.row()
        frame.alignment = verdict.alignment = "RIGHT"
        frame.label(text="" if report.frame is None else f"{report.frame:.0f}")
        verdict.alert = report.is_missed and index != cue.active_hit_index  # unreadable on the highlight
        verdict.label(text=report.brief)

    def filter_items(self, context: bpy.types.Context, cue: Any, name: str) -> tuple[list[int], list[int]]:
        """In time order, lost hits first."""
        helper = bpy.types.UI_UL_list
        flags = helper.filter_items_by_name(self.filter_name, self.bitflag_filter_item, cue.hits)
        if self.use_filter_sort_alpha:
            return flags, helper.sort_items_by_name(cue.hits)
        times = [(index, (not report.is_lost, report.frame or 0)) for index, report in enumerate(_shown)]
        return flags, helper.sort_items_helper(times, key=lambda pair: pair[1])


class CUESMITH_MT_hits_find(bpy.types.Menu):
    """Make hits from what is selected"""

    bl_label = "Make Hits From"

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        layout.operator_context = "INVOKE_DEFAULT"
        layout.operator("cuesmith.hits_from_markers", text="Selected Markers", icon="MARKER_HLT")
        layout.operator("cuesmith.hits_from_cuts", text="Cuts Between Selected Strips", icon="SEQ_SEQUENCER")
        layout.operator("cuesmith.hits_from_shots", text="Shot Changes in Movies…", icon="FILE_MOVIE")
        layout.separator()
        layout.operator(
            "cuesmith.hits_from_keyframes", text="Selected Keyframes", icon="KEYTYPE_KEYFRAME_VEC"
        )
        layout.operator("cuesmith.hits_from_motion", text="Contacts or Peaks…", icon="IPO_BOUNCE")


class CUESMITH_PT_hits(CuePanel):
    bl_label = "Hits"
    bl_order = 30

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout = self.layout
        layout.menu("CUESMITH_MT_hits_find", icon="VIEWZOOM")
        if not cue.hits:
            layout.operator("cuesmith.hit_add", icon="ADD")
            draw_text(layout, context, "A hit is a moment of the picture that the music meets.", icon="INFO")
            return
        _shown[:] = hit_reports(scene, cue)
        row = layout.row()
        row.template_list("CUESMITH_UL_hits", "", cue, "hits", cue, "active_hit_index", rows=4)
        buttons = row.column(align=True)
        buttons.operator("cuesmith.hit_add", text="", icon="ADD")
        buttons.operator("cuesmith.hit_remove", text="", icon="REMOVE")
        buttons.separator()
        buttons.operator("cuesmith.hit_remove", text="", icon="TRASH").all = True
        hit = active_item(cue.hits, cue.active_hit_index)
        if hit is not None:
            report = _shown[cue.active_hit_index]
            if report.sentence:
                draw_text(layout, context, report.sentence, alert=report.is_missed)
            draw_anchor(layout, context, hit.anchor, "On")
            if cue.source == "SCORE":
                _draw_settings(layout, hit)


def _draw_settings(layout: bpy.types.UILayout, hit: Any) -> None:
    layout.prop(hit, "kind")
    if hit.kind == "ONE_OFF":
        layout.prop(hit, "motif")
        return
    layout.prop(hit, "is_hard")
    if not hit.is_hard:
        column = layout.column(align=True)
        column.prop(hit, "weight")
        column.prop(hit, "tolerance_frames")
