"""The Arrangement panel: the counts of one section, their pins, and the best-ranked solutions."""

from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host import status_cache
from ...addon.host.section_view import SectionView, section_view
from ..base import CuePanel, draw_text
from ..overlay.switches import draw_switch


class CUESMITH_PT_arrangement(CuePanel):
    bl_label = "Arrangement"
    bl_parent_id = "CUESMITH_PT_score"
    sources = ("SCORE",)

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout, score = self.layout, cue.score
        draw_switch(layout, context, "show_chooser", "RepChooser", "ALIGN_LEFT")
        job = status_cache.cue_status(scene, cue).job
        try:
            view = section_view(cue, job) if job else None
        except CuesmithError:  # the Score panel shows it
            view = None
        if view is not None:
            if len(view.plan.sections) > 1:
                row = layout.row()
                row.use_property_split = False
                row.prop(score, "active_section", text=f"Section (of {len(view.plan.sections)})")
            _draw_counts(layout, view)
            _draw_best(layout, context, view, has_choice=bool(score.chosen_json))
        layout.prop(score, "use_tolerances")
        if score.use_tolerances:
            column = layout.column(align=True)
            column.prop(score, "shorter_seconds")
            column.prop(score, "longer_seconds")


def _draw_counts(layout: bpy.types.UILayout, view: SectionView) -> None:
    column = layout.column(align=True)
    for index in view.section.unknowns:
        unknown, count = view.plan.unknowns[index], view.counts[index]
        is_pinned = unknown.key in view.request.pinned
        row = column.row(align=True)
        row.label(text=view.wording.part(index), translate=False)
        right = row.row(align=True)
        right.alignment = "RIGHT"
        right.label(text=view.wording.count(index, count), translate=False)
        pin = right.operator(
            "cuesmith.count_pin", text="", icon="PINNED" if is_pinned else "UNPINNED", emboss=False
        )
        pin.part, pin.count = index, -1 if is_pinned else count


def _draw_best(
    layout: bpy.types.UILayout, context: bpy.types.Context, view: SectionView, *, has_choice: bool
) -> None:
    space = view.choices.space
    if not view.best:
        draw_text(layout, context, space.reason, icon="INFO")
        return
    if not view.section.unknowns:
        return
    stretch = f" from {view.section.label}" if len(view.plan.sections) > 1 else ""
    draw_text(layout, context, f"{view.ways_text}{stretch}. The best:")
    column = layout.column(align=True)
    for counts, length_beats in view.best:
        own = [counts[index] for index in view.section.unknowns]
        words = (view.wording.count(index, counts[index]) for index in view.section.unknowns)
        button = column.operator(
            "cuesmith.solution_choose",
            text=f"{view.choices.bpm_needed(length_beats):.1f} bpm:  {'  '.join(words)}",
            depress=own == [view.counts[index] for index in view.section.unknowns],
        )
        button.counts, button.section = " ".join(map(str, counts)), view.section.index
    if has_choice:
        column.operator("cuesmith.solution_reset", text="Back to the Best", icon="LOOP_BACK")
