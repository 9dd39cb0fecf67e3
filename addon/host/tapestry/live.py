"""Audition that follows the settings: a timer renders just ahead, and starts anew when anything changes."""

import sys
from collections.abc import Callable
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.job import Job, job_hash
from .. import audition, jobs
from ..cues import cue_with_uid
from ..describe import describe_job
from ..sounds import make_readable, scratch_folder
from ..timing import cue_timing
from .library import describe_templates

TICK_SECONDS = 0.05
TEMPLATE_SECONDS = 120


class Session:
    """Scripts are run once, at the start: one that is half typed must not run by itself."""

    def __init__(self, describe: Callable[[], Job], start_seconds: float, recordings: dict[str, Any]) -> None:
        from ...engine.tapestry.live import LiveStream

        self._describe, self._recordings = describe, recordings
        job = self._job()
        self._digest = job_hash(job)
        self._stream = LiveStream(job, self._specs(job), round(start_seconds * job["sample_rate"]))
        if not len(self._stream.samples):
            raise CuesmithError("There is nothing to hear from here on.")
        audition.play_samples(self._stream.samples, self._stream.sample_rate)
        self._handle: Any = audition.current_handle()
        self._first = self._stream.first

    def _job(self) -> Job:
        return self._describe() | {"sample_rate": audition.device_sample_rate()}

    def _specs(self, job: Job) -> list[dict[str, Any]]:
        make_readable(job["source"])
        silent = {"path": "", "frames": 0, "calls": []}
        return [
            spec | {"_recording": self._recordings.get(spec["name"], silent)}
            for spec in job["source"]["templates"]
        ]

    def _position(self) -> int:
        """If Blender was busy for long, the sound has run out, and goes on from its end."""
        seconds = self._handle.position
        if not audition.is_playing():
            return self._stream.first + len(self._stream.samples)
        return self._first + round(seconds * self._stream.sample_rate)

    def _follow_changes(self) -> bool:
        try:
            job = self._job()
            digest, self._digest = self._digest, job_hash(job)
            if digest != self._digest:
                self._stream.change(job, self._specs(job), self._position)
                return True
        except CuesmithError:
            pass  # The panels show what is wrong. The last sound that worked plays on meanwhile.
        return False

    def advance(self) -> bool:
        """Returns whether it still plays."""
        if audition.current_handle() is not self._handle:
            return False
        stream = self._stream
        if (audition.is_playing() and self._follow_changes()) or stream.top_up(self._position()):
            audition.swap_samples(stream.samples, stream.sample_rate, stream.first - self._first)
            self._handle, self._first = audition.current_handle(), stream.first
        return audition.is_playing()


_sessions: list[Session] = []


def tick() -> float | None:
    try:
        if _sessions and _sessions[-1].advance():
            return TICK_SECONDS
    except CuesmithError as error:
        print(f"Cuesmith: {error}", file=sys.stderr)
    _sessions.clear()
    return None


def _start(describe: Callable[[], Job], start_seconds: float = 0.0) -> None:
    from ...engine.tapestry.chuck import script_request

    job: Job = describe() | {"sample_rate": audition.device_sample_rate()}
    scripts = [spec for spec in job["source"]["templates"] if spec["kind"] == "script"]
    requests = [script_request(spec, job, scratch_folder()) for spec in scripts]

    def go_on(recordings: list[Any]) -> None:
        if len(recordings) < len(requests):
            jobs.start(
                "tapestry.chuck:record",
                requests[len(recordings)],
                label="Script",
                on_done=lambda recording: go_on([*recordings, recording]),
                key=audition.JOB_KEY,
            )
            return
        by_name = {spec["name"]: recording for spec, recording in zip(scripts, recordings, strict=True)}
        _sessions[:] = [Session(describe, start_seconds, by_name)]
        if not bpy.app.timers.is_registered(tick):
            bpy.app.timers.register(tick, first_interval=TICK_SECONDS)

    go_on([])


def play_cue(scene: bpy.types.Scene, cue: Any) -> None:
    """Play a tapestry cue, from the playhead if that is inside it."""
    find_scene, uid = jobs.scene_finder(scene), cue.uid

    def describe() -> Job:
        scene = find_scene()
        if (cue := cue_with_uid(scene, uid)) is None or cue.source != "TAPESTRY":
            raise CuesmithError("The cue is gone.")
        return describe_job(scene, cue, cue_timing(scene, cue))

    timing = cue_timing(scene, cue)
    seconds = timing.seconds_at(scene.frame_current)
    _start(describe, float(seconds) if 0 < seconds < timing.seconds else 0.0)


def play_template(scene: bpy.types.Scene, template: Any) -> None:
    """Play a template with its settings as they are shown, whatever keyframes they have."""
    find_scene, name = jobs.scene_finder(scene), template.name

    def describe() -> Job:
        source = {"layers": [{"template": name}], "templates": describe_templates(find_scene(), [name])}
        return {"seconds": str(TEMPLATE_SECONDS), "seed": 0, "source": source}

    _start(describe)


def stop() -> None:
    _sessions.clear()
    if bpy.app.timers.is_registered(tick):
        bpy.app.timers.unregister(tick)
