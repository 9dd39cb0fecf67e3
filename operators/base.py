"""What all operators share: the scene, errors as reports, and long work that leaves the window usable."""

from contextlib import nullcontext
from typing import Any

import bpy

from ..addon.engine.errors import CuesmithError
from ..addon.engine.packages import explaining_missing_packages
from ..addon.host import compat, jobs, status_cache
from ..addon.host.cues import active_cue
from ..addon.host.migrations import format_problem, open_for_writing


class SceneOperator(bpy.types.Operator):
    """Subclasses write `run`. What it starts with `jobs.start` is waited for, and is one step of undo."""

    bl_options = {"UNDO"}

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        """Why the operator cannot run now, for its tooltip, or nothing."""
        return ""

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str | None:
        """Do the work, or raise CuesmithError. May return a message for the status bar."""
        raise NotImplementedError

    def conclude(self, batch: jobs.Batch) -> None:
        """Report the outcome, once the jobs have ended."""
        if batch.errors:
            self.report({"ERROR"}, "\n".join(batch.errors))

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        scene = compat.sequencer_scene(context)
        if scene is None:
            reason = "The sequencer shows no scene"
        else:
            reason = format_problem(scene) or cls.hindrance(context, scene)
        if reason:
            cls.poll_message_set(reason)
        return not reason

    def execute(self, context: bpy.types.Context) -> set[str]:
        scene = compat.sequencer_scene(context)
        self._batch = jobs.Batch()
        try:
            if "UNDO" in self.bl_options:
                open_for_writing(scene)
            waits = bpy.app.background or context.window is None
            with explaining_missing_packages(), nullcontext() if waits else jobs.in_background(self._batch):
                message = self.run(context, scene)
        except CuesmithError as error:
            jobs.cancel(batch=self._batch)
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        if message:
            self.report({"INFO"}, message)
        if not self._batch.is_running:
            return self._end()
        self._timer = context.window_manager.event_timer_add(jobs.POLL_SECONDS, window=context.window)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        # During playback, Esc belongs to the playback.
        if event.type == "ESC" and event.value == "PRESS" and not context.screen.is_animation_playing:
            self.cancel(context)
            self.report({"INFO"}, "Cancelled")
            return self._end()
        if self._batch.is_running:
            return {"PASS_THROUGH"}
        context.window_manager.event_timer_remove(self._timer)
        return self._end() | {"PASS_THROUGH"}

    def cancel(self, context: bpy.types.Context) -> None:
        jobs.cancel(batch=self._batch)
        context.window_manager.event_timer_remove(self._timer)

    def _end(self) -> set[str]:
        status_cache.forget_statuses()
        jobs.redraw_sequencers()
        self.conclude(self._batch)
        return {"FINISHED"}


class CueOperator(SceneOperator):
    """Works on the active cue, if that has one of `sources`. Subclasses write `run_on`."""

    sources: tuple[str, ...] = ()

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        cue = active_cue(scene)
        if cue is None:
            return "Add a cue first"
        if cls.sources and cue.source not in cls.sources:
            return f"The active cue must be a {' or '.join(map(str.lower, cls.sources))} cue"
        return ""

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str | None:
        return self.run_on(context, scene, active_cue(scene))

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> str | None:
        raise NotImplementedError
