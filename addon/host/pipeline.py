"""Brings cues up to date: refits and renders the stale ones, and moves those that only moved."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import bpy

from ..engine.errors import CuesmithError
from ..engine.job import Job
from ..engine.packages import explaining_missing_packages
from ..engine.score.model import Piece
from . import jobs, status, status_cache, storage
from .anchors import Timeline
from .animation import move_keys
from .cues import cue_with_uid, find_cue, find_cues, job_key, link_named_hits, refresh_anchors
from .describe import describe_job
from .migrations import open_for_writing
from .placing import place
from .properties.cue import NOTE_SOURCES
from .sounds import make_readable
from .sources import source_module
from .timing import cue_timing
from .values import checked_scene
from .voices import list_motif_voices


@dataclass
class Report:
    """What an update did, by the names of the cues. In the window it fills as the renders end."""

    rendered: list[str] = field(default_factory=list)
    moved: list[str] = field(default_factory=list)
    changes: dict[str, list[str]] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)

    @property
    def error_text(self) -> str:
        return "\n".join(f"Cue '{name}': {error}" for name, error in self.errors.items())

    def lines(self) -> list[str]:
        """One for each cue that changed."""
        return [f"{name}: {'; '.join(changes)}" for name, changes in self.changes.items()]


@explaining_missing_packages()
def _prepare(scene: bpy.types.Scene, cue: Any, job: Job) -> Job:
    source = source_module(job["kind"])
    if hasattr(source, "prepare"):
        source.prepare(scene, cue, job)
    make_readable(job)
    return job


def cue_job(scene: bpy.types.Scene, cue: Any) -> Job:
    """The cue as the picture is now, ready for the engine to render."""
    cue = find_cue(scene, cue)
    return _prepare(scene, cue, describe_job(scene, cue, cue_timing(scene, cue)))


def cue_piece(scene: bpy.types.Scene, cue: Any) -> Piece:
    """The notes and the tempo of a score or TPL cue, as the picture is now."""
    from ..engine.render import compose

    cue = find_cue(scene, cue)
    if cue.source not in NOTE_SOURCES:
        raise CuesmithError(f"Cue '{cue.name}' is a {cue.source.lower()}, so it has no notes.")
    return compose(cue_job(scene, cue))


def update(scene: bpy.types.Scene, cues: Iterable[Any] | None = None, *, force: bool = False) -> Report:
    """Update `cues` (names or one cue will do), or else all that are not locked.

    `force` also renders cues that are not stale. A cue that fails keeps its sound, and stops no other.
    """
    if cues is None:
        chosen = [cue for cue in checked_scene(scene).cuesmith.cues if not cue.is_locked]
    else:
        chosen = find_cues(scene, cues)
    report = Report()
    if scene.cuesmith.cues:
        open_for_writing(scene)
    for cue in chosen:
        try:
            _update_cue(scene, cue, report, force)
        except CuesmithError as error:
            report.errors[cue.name] = str(error)
    status_cache.forget_statuses()
    return report


def _update_cue(scene: bpy.types.Scene, cue: Any, report: Report, force: bool) -> None:
    if cue.is_locked:
        raise CuesmithError("It is locked. Unlock it to update it.")
    if cue.score.pack_json:
        from .packs.arranging import follow_edit

        follow_edit(scene, cue)
    link_named_hits(scene, cue)
    timeline = Timeline(scene)
    refresh_anchors(cue, timeline)
    now = status.check_cue(scene, cue, timeline)
    if now.job is None:
        raise CuesmithError(now.problem)
    if force or now.state in status.NEEDS_RENDER:
        _start_render(scene, cue, now.job, now.job_hash, report, force)
    elif now.state in status.NEEDS_PLACING:
        _place(scene, cue, cue.render.sound)
        report.moved.append(cue.name)
        _note_changes(scene, cue, report, list(now.changes))


def _start_render(
    scene: bpy.types.Scene, cue: Any, job: Job, digest: str, report: Report, force: bool
) -> None:
    find_scene, uid, name = jobs.scene_finder(scene), cue.uid, cue.name
    path = storage.render_path(name, digest)

    def fail(message: str) -> None:
        report.errors[name] = message
        if (cue := cue_with_uid(find_scene(), uid)) is not None:
            cue.render.error, cue.render.error_hash = message, digest
        status_cache.forget_statuses()

    def finish(result: None = None) -> None:
        scene = find_scene()
        if (cue := cue_with_uid(scene, uid)) is not None:
            _take_render(scene, cue, job, digest, path, report)

    try:
        _prepare(scene, cue, job)
    except CuesmithError as error:
        fail(str(error))
        return
    key = job_key(scene, cue)
    if storage.is_whole(path) and not force:
        jobs.cancel(key=key)
        finish()
    else:
        arguments = {"job": job, "path": str(path)}
        jobs.start("render:render_job", arguments, label=name, on_done=finish, on_error=fail, key=key)


def _take_render(scene: bpy.types.Scene, cue: Any, job: Job, digest: str, path: Path, report: Report) -> None:
    now = status.check_cue(scene, cue)
    if now.job_hash != digest or cue.is_locked:
        _note_changes(scene, cue, report, ["it was edited during the render, so its strip is as it was"])
        return
    replaced = cue.render.sound
    _place(scene, cue, storage.load_render(path, digest))
    cue.render.job_hash = digest
    storage.drop_if_unused(replaced)
    if cue.source == "SCORE":
        list_motif_voices(cue, job)
    source = source_module(job["kind"])
    changes = [*now.changes, *(source.record(cue, job) if hasattr(source, "record") else ())]
    report.rendered.append(cue.name)
    _note_changes(scene, cue, report, changes or ["rendered"])


def _place(scene: bpy.types.Scene, cue: Any, sound: bpy.types.Sound) -> None:
    timing = cue_timing(scene, cue)
    carried_frames = timing.carried_frames(cue)
    picture = status.Picture.of(timing)
    length_frames = round(timing.end_frame - timing.start_frame)
    place(scene, cue, sound, timing.start_frame // 1, length_frames)
    for part in timing.carried_parts() if carried_frames else ():
        move_keys(part, lambda frame: frame + carried_frames)
    render = cue.render
    render.sound, render.picture_json, render.error, render.error_hash = sound, picture.to_json(), "", ""


def _note_changes(scene: bpy.types.Scene, cue: Any, report: Report, changes: list[str]) -> None:
    if cue.name in (*report.rendered, *report.moved) and (problem := status.check_cue(scene, cue).problem):
        changes = [*changes, problem]
    report.changes[cue.name] = changes
    scene.cuesmith.last_changes = "\n".join(report.lines())
    status_cache.forget_statuses()


def render(scene: bpy.types.Scene, cues: Iterable[Any] | None = None, *, force: bool = False) -> list[str]:
    """Refit and render the stale cues, and return their names. Cues that only moved are moved.

    If any cannot be updated, the others still are, and then one error names those that failed.
    """
    report = update(scene, cues, force=force)
    if report.errors:
        raise CuesmithError(report.error_text)
    return report.rendered
