from contextlib import suppress
from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.engine.job import job_seconds
from ...addon.host import jobs
from ..base import CueOperator
from .text_editor import put_cursor, show_script


class CUESMITH_OT_script_check(CueOperator):
    """Run the script against the picture without making sound, and go to its first mistake"""

    bl_idname = "cuesmith.script_check"
    bl_label = "Check Script"
    bl_options: set[str] = set()
    sources = ("TPL",)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        from ...addon.host.pipeline import cue_job

        self._find_scene, self._summary, self._mistake = jobs.scene_finder(scene), "", ""

        def fail(message: str) -> None:
            self._mistake = message

        def finish(result: tuple[int, float]) -> None:
            count, seconds = result
            self._summary = (
                f"No mistakes. Notes: {count:,}, ending at {seconds:.2f} s of {job_seconds(job):.2f} s"
                if count
                else "No mistakes, but the script plays no notes in this cue"
            )

        try:
            job = cue_job(scene, cue)
        except CuesmithError as error:
            fail(str(error))
        else:
            jobs.start(
                "tpl.job:try_out", {"job": job}, label=f"Check {cue.name}", on_done=finish, on_error=fail
            )

    def conclude(self, batch: jobs.Batch) -> None:
        from ...addon.host.tpl.mistakes import locate

        if self._summary:
            self.report({"INFO"}, self._summary)
        elif self._mistake:
            with suppress(CuesmithError):  # the scene may be gone
                if location := locate(self._find_scene(), self._mistake):
                    put_cursor(*location)
                    show_script(bpy.context, location.script)
            self.report({"ERROR"}, self._mistake)
