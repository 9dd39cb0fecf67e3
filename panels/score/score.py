"""The Score panel: the expression, and what came of it."""

from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host import status_cache
from ...addon.host.section_view import AWAITING_TEXT, awaits_its_pack
from ..base import CuePanel, draw_error, draw_text

_MAX_FORMULA_LETTERS = 48


class CUESMITH_PT_score(CuePanel):
    bl_label = "Score"
    bl_order = 20
    sources = ("SCORE",)

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        from ...addon.host.sources.score import fitted_job, tempo_text

        layout = self.layout
        layout.prop(cue.score, "expression", text="", placeholder="intro theme* @hit ending")
        if not cue.score.expression.strip():
            step = (
                "Name the motifs to play, in order."
                if scene.cuesmith.motifs
                else "Add a motif, and name it here."
            )
            draw_text(layout, context, f"{step} A * repeats one as often as fits.", icon="INFO")
            return
        job = status_cache.cue_status(scene, cue).job
        if job is None:
            return
        try:
            plan, _, fit = fitted_job(cue, job)
        except CuesmithError as error:
            if awaits_its_pack(cue, job):
                draw_text(layout, context, AWAITING_TEXT, icon="FILE_REFRESH")
            else:
                draw_error(layout, context, error)
            return
        formula = plan.duration_text
        if plan.unknowns and len(formula) <= _MAX_FORMULA_LETTERS:
            draw_text(layout, context, f"Beats: {formula}")
        summary = f"{float(fit.length_beats):g} beats at {tempo_text(fit)}"
        if fit.gap_seconds:
            summary += f", {abs(fit.gap_seconds):.2f} s too {'long' if fit.gap_seconds > 0 else 'short'}"
        draw_text(layout, context, summary, icon="INFO" if fit.gap_seconds else "CHECKMARK")
