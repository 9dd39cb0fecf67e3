"""The Tempo panel: the wanted curve, how a fit may bend it, and the search for a steady tempo."""

from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host import compat, status_cache
from ...addon.host.cues import active_cue
from ...addon.host.properties.cue import NOTE_SOURCES
from ...addon.host.tempo import active_point
from ..base import CuePanel, draw_error, draw_text
from ..canvas import ui_scale
from ..overlay.switches import draw_switch

_STEADY_TEMPOS_SHOWN = 5
_NARROW_PIXELS = 300


def _is_narrow(context: bpy.types.Context) -> bool:
    return context.region is not None and context.region.width < _NARROW_PIXELS * ui_scale()


class CUESMITH_UL_tempo_points(bpy.types.UIList):
    def draw_item(
        self,
        context: bpy.types.Context,
        layout: bpy.types.UILayout,
        data: Any,
        point: Any,
        icon: int,
        active_data: Any,
        active_property: str,
    ) -> None:
        row = layout.row(align=True)
        row.use_property_split = False
        has_room = not _is_narrow(context)
        row.prop(point, "seconds", text="At (s)" * has_room, emboss=False)
        row.prop(point, "bpm", text="BPM" * has_room, emboss=False)
        row.prop(point, "is_pinned", text="", emboss=False, icon="PINNED" if point.is_pinned else "UNPINNED")

    def filter_items(self, context: bpy.types.Context, data: Any, name: str) -> tuple[list[int], list[int]]:
        times = [(index, point.seconds) for index, point in enumerate(getattr(data, name))]
        return [], bpy.types.UI_UL_list.sort_items_helper(times, key=lambda pair: pair[1])


def _draw_hint(layout: bpy.types.UILayout, scene: bpy.types.Scene, cue: Any) -> None:
    from ...addon.host.editors.tempo_lane import cue_tempos

    tempos = cue_tempos(cue, status_cache.cue_status(scene, cue))
    if tempos and (bpm := tempos.exact_bpm) and not tempos.is_exact:
        layout.operator("cuesmith.tempo_fit", text=f"{bpm:.2f} Fits Exactly", icon="LIGHT")


class CUESMITH_PT_tempo(CuePanel):
    bl_label = "Tempo"
    bl_order = 40
    sources = NOTE_SOURCES

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        draw_switch(self.layout, context, "show_tempo", "Tempo Curve", "FCURVE")
        is_stacked = _is_narrow(context) and bool(cue.tempo_points)
        row = self.layout.column() if is_stacked else self.layout.row()
        if cue.tempo_points:
            row.template_list(
                "CUESMITH_UL_tempo_points", "", cue, "tempo_points", cue, "active_tempo_point_index", rows=2
            )
        else:
            row.prop(cue, "bpm")
        buttons = row.row(align=True) if is_stacked else row.column(align=True)
        buttons.operator("cuesmith.tempo_point_add", text="", icon="ADD")
        if cue.tempo_points:
            buttons.operator("cuesmith.tempo_point_remove", text="", icon="REMOVE")
        _draw_hint(self.layout, scene, cue)


class CUESMITH_MT_tempo_point(bpy.types.Menu):
    """What can be done with the active tempo point"""

    bl_label = "Tempo Point"

    def draw(self, context: bpy.types.Context) -> None:
        layout, scene = self.layout, compat.sequencer_scene(context)
        if scene is None or (cue := active_cue(scene)) is None:
            return
        point = active_point(cue)
        _draw_hint(layout, scene, cue)
        layout.operator("cuesmith.tempo_point_add", text="Add at Playhead", icon="ADD")
        if point is not None:
            layout.prop(point, "is_pinned")
            layout.separator()
            layout.operator("cuesmith.tempo_point_remove", text="Delete", icon="X")


class CUESMITH_PT_tempo_fitting(CuePanel):
    bl_label = "Fitting"
    bl_parent_id = "CUESMITH_PT_tempo"
    bl_options = {"DEFAULT_CLOSED"}
    sources = ("SCORE",)

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout, score = self.layout, cue.score
        layout.prop(score, "tempo_mode")
        if score.tempo_mode == "POINT":
            layout.prop(score, "fit_point")
        column = layout.column(align=True)
        column.prop(score, "min_bpm")
        column.prop(score, "max_bpm")
        if score.tempo_mode == "SHAPE":
            layout.prop(score, "allow_jumps")


class CUESMITH_PT_steady_tempos(CuePanel):
    bl_label = "Find a Steady Tempo"
    bl_parent_id = "CUESMITH_PT_tempo"
    bl_options = {"DEFAULT_CLOSED"}
    sources = ("SCORE",)
    _found: dict[str, list[Any]] = {}

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        from ...addon.host.choices import steady_tempos_for

        now = status_cache.cue_status(scene, cue)
        if now.job is None:
            return
        if now.job_hash not in self._found:
            self._found.clear()
            try:
                self._found[now.job_hash] = steady_tempos_for(now.job, limit=_STEADY_TEMPOS_SHOWN)
            except CuesmithError as error:
                draw_error(self.layout, context, error)
                return
        draw_text(self.layout, context, "Tempos whose beats fall on the most hits, the end among them:")
        column = self.layout.column(align=True)
        for found in self._found[now.job_hash]:
            met = f"{found.hit_count} of {len(found.errors_seconds)}"
            text = f"{found.bpm:.2f}: {met}, {found.near_miss_count} near"
            button = column.operator("cuesmith.tempo_set", text=text)
            button.bpm, button.steady = found.bpm, True
