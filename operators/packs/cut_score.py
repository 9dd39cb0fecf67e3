from contextlib import suppress
from typing import Any

import bpy
from bpy.props import StringProperty

from ...addon.engine.errors import CuesmithError
from ...addon.host import jobs
from ..base import SceneOperator
from .base import PackTooltip, chosen_key


class CUESMITH_OT_cut_score(PackTooltip, SceneOperator):
    """Fit the pack's music to the selected strips, or between the selected markers, and add it as a strip"""

    bl_idname = "cuesmith.cut_score"
    bl_label = "Score This Cut"

    pack: StringProperty(
        name="Pack",
        description="The music to use, if not the one chosen in the sidebar",
        options={"SKIP_SAVE"},
    )

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        from ...addon.host import pipeline
        from ...addon.host.packs.scoring import HIT_SOURCES, start_scoring

        settings = scene.cuesmith.scoring
        self._outcome = pipeline.Report()

        def render(cue: Any) -> None:
            self._outcome = pipeline.update(cue.id_data, [cue])

        self._tidy = start_scoring(
            scene,
            self.pack or settings.pack,
            key=chosen_key(scene),
            hits=[each for each in HIT_SOURCES if getattr(settings, f"use_{each}")],
            on_scored=render,
        )
        settings.pack = self.pack or settings.pack

    def conclude(self, batch: jobs.Batch) -> None:
        with suppress(CuesmithError):
            self._tidy()
        if self._outcome.errors:
            self.report({"ERROR"}, self._outcome.error_text)
        elif batch.errors:
            super().conclude(batch)
        elif self._outcome.rendered:
            self.report({"INFO"}, f"Scored '{self._outcome.rendered[0]}'. Play the timeline to hear it")
