"""The Tempo panel: the wanted curve, how a fit may bend it, and the search for a steady tempo."""

from contextlib import suppress
from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host import status
from ...addon.host.choices import steady_tempos_for
from ...addon.host.items import active_item
from ...addon.host.properties.cue import MAX_BPM, MIN_BPM, NOTE_SOURCES
from ...addon.host.sources.score import fitted_job
from ...addon.host.tempo import fitting_bpm
from ..base import CuePanel, draw_error, draw_text

_STEADY_TEMPOS_SHOWN = 5
_FITS_WITHIN_BPM = 0.001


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
        row.prop(point, "seconds", text="At (s)", emboss=False)
        row.prop(point, "bpm", text="BPM", emboss=False)
        row.prop(point, "is_pinned", text="", emboss=False, icon="PINNED" if point.is_pinned else "UNPINNED")

    def filter_items(self, context: bpy.types.Context, data: Any, name: str) -> tuple[list[int], list[int]]:
        times = [(index, point.seconds) for index, point in enumerate(getattr(data, name))]
        return [], bpy.types.UI_UL_list.sort_items_helper(times, key=lambda pair: pair[1])


class CUESMITH_PT_tempo(CuePanel):
    bl_label = "Tempo"
    bl_order = 40
    sources = NOTE_SOURCES

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        row = self.layout.row()
        if cue.tempo_points:
            row.template_list(
                "CUESMITH_UL_tempo_points", "", cue, "tempo_points", cue, "active_tempo_point_index", rows=2
            )
        else:
            row.prop(cue, "bpm")
        buttons = row.column(align=True)
        buttons.operator("cuesmith.tempo_point_add", text="", icon="ADD")
        if cue.tempo_points:
            buttons.operator("cuesmith.tempo_point_remove", text="", icon="REMOVE")
        job = status.cue_status(scene, cue).job
        if cue.source == "SCORE" and job:
            with suppress(CuesmithError):  # the Score panel shows it
                _, request, fit = fitted_job(cue, job)
                self._draw_hint(cue, fit.length_beats, request.seconds)

    def _draw_hint(self, cue: Any, length_beats: Any, seconds: float) -> None:
        point = active_item(cue.tempo_points, cue.active_tempo_point_index)
        bpm = fitting_bpm(cue, point, length_beats, seconds)
        if bpm and MIN_BPM <= bpm <= MAX_BPM and abs(bpm - (point or cue).bpm) > _FITS_WITHIN_BPM:
            self.layout.operator("cuesmith.tempo_set", text=f"{bpm:.2f} Fits Exactly", icon="LIGHT").bpm = bpm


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
        now = status.cue_status(scene, cue)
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
