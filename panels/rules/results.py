"""The running search, or its results."""

from typing import Any

import bpy

from ...addon.host import audition
from ...addon.host.rules.results import active_result, running_search
from ..base import draw_error, draw_text


class CUESMITH_UL_rule_results(bpy.types.UIList):
    def draw_item(
        self,
        context: bpy.types.Context,
        layout: bpy.types.UILayout,
        rules: Any,
        result: Any,
        icon: int,
        active_data: Any,
        active_property: str,
        index: int,
    ) -> None:
        layout.label(text=f"{index + 1}  {result.name}", translate=False)
        if index == rules.active_result_index and audition.is_playing():
            layout.operator("cuesmith.audition_stop", text="", icon="PAUSE", emboss=False)
        else:
            layout.operator("cuesmith.result_audition", text="", icon="PLAY", emboss=False).index = index


def draw_results(layout: bpy.types.UILayout, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
    rules = scene.cuesmith.rules
    if (search := running_search()) is not None:
        row = layout.split(factor=0.7, align=True)
        row.progress(factor=search.share_done, text="Composing")
        row.operator("cuesmith.rules_stop")
    elif rules.problem:
        draw_error(layout, context, rules.problem)
    if not rules.results:
        return
    layout.separator()
    layout.template_list(
        "CUESMITH_UL_rule_results", "", rules, "results", rules, "active_result_index", rows=3
    )
    if rules.was_cut_short:
        draw_text(layout, context, "The search was cut short. These are the best so far.", icon="TIME")
    result = active_result(scene)
    if result is not None and result.broken_wishes:
        draw_text(layout, context, f"Wishes broken: {result.broken_wishes}")
    row = layout.row(align=True)
    row.prop(rules, "result_name", text="")
    row.operator("cuesmith.result_keep", text="Keep", icon="ADD")
