"""Whether each cue's sound still fits the picture, and if not, why. Nothing here writes to Blender's data."""

import json
import time
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import bpy

from ..engine.errors import CuesmithError
from ..engine.job import Job, job_hash
from . import compat
from .anchors import LostAnchorError, Timeline
from .describe import describe_job
from .items import stored_json
from .jobs import redraw_sequencers
from .storage import file_exists
from .strips import cue_strips, origin_frame, strips_by_cue
from .timing import CueTiming, cue_timing

RECHECK_SECONDS = 2.0
"""Files change on disk, and some edits reach no handler, so no answer is trusted for longer."""
SLICE_SECONDS = 0.005
_PAUSE_SECONDS = 0.01

FRESH, NEW, STALE, MOVED, UNPLACED, LOST, FAULTY = (
    "FRESH",
    "NEW",
    "STALE",
    "MOVED",
    "UNPLACED",
    "LOST",
    "FAULTY",
)
NEEDS_RENDER = (NEW, STALE)
NEEDS_PLACING = (MOVED, UNPLACED)


class Picture(NamedTuple):
    """The frames of a cue's anchors."""

    start: float
    end: float
    hits: dict[str, float]
    frame_rate: float

    @classmethod
    def of(cls, timing: CueTiming) -> "Picture":
        hits = {hit.name: float(frame) for hit, frame, _ in timing.hits}
        return cls(float(timing.start_frame), float(timing.end_frame), hits, float(timing.frame_rate))

    def to_json(self) -> str:
        return json.dumps(self._asdict())


class CueStatus(NamedTuple):
    """Plain data, so it can be kept across edits."""

    state: str
    """FRESH; NEW or STALE, which need a render; MOVED or UNPLACED, which need only the strip put right;
    LOST, with an anchor gone; or FAULTY."""
    problem: str = ""
    """Why the cue cannot be updated, or why its last update failed."""
    changes: tuple[str, ...] = ()
    """What is different from the last render, in words."""
    picture: Picture | None = None
    job: Job | None = None
    job_hash: str = ""


def rendered_picture(cue: Any) -> Picture | None:
    stored = stored_json(cue.render.picture_json)
    return Picture(**stored) if stored else None


def _shift_text(frames: float) -> str:
    count = f"{abs(frames):.6g}"
    return f"{count} frame{'' if count == '1' else 's'} {'later' if frames > 0 else 'earlier'}"


def picture_changes(before: Picture, now: Picture) -> list[str]:
    shifts = {
        "the start": now.start - before.start,
        **{
            f"hit '{name}'": frame - before.hits[name]
            for name, frame in now.hits.items()
            if name in before.hits
        },
        "the end": now.end - before.end,
    }
    shifts = {what: round(frames, 3) for what, frames in shifts.items()}
    if len(set(shifts.values())) == 1:
        shifts = {"the whole cue": shifts["the start"]}
    changes = [f"{what} moved {_shift_text(frames)}" for what, frames in shifts.items() if frames]
    changes += (f"hit '{name}' is new" for name in now.hits if name not in before.hits)
    changes += (f"hit '{name}' is gone" for name in before.hits if name not in now.hits)
    if now.frame_rate != before.frame_rate:
        changes.append(f"the frame rate went from {before.frame_rate:.5g} to {now.frame_rate:.5g}")
    return changes


def check_cue(
    scene: bpy.types.Scene, cue: Any, timeline: Timeline | None = None, last: CueStatus | None = None
) -> CueStatus:
    """The cue's status at this moment. Pass one `timeline` when asking about many cues.

    An earlier status of the cue, as `last`, saves hashing a job that is still the same.
    """
    timeline = timeline or Timeline(scene)
    picture = None
    try:
        timing = cue_timing(scene, cue, timeline)
        picture = Picture.of(timing)
        job = describe_job(scene, cue, timing)
        before = rendered_picture(cue)
    except CuesmithError as error:
        return CueStatus(LOST if isinstance(error, LostAnchorError) else FAULTY, str(error), picture=picture)
    digest, render = last.job_hash if last and last.job == job else job_hash(job), cue.render
    changes = picture_changes(before, picture) if before and before != picture else []
    if not render.job_hash:
        state = NEW
    elif render.job_hash != digest:
        state, changes = STALE, changes or ["its settings or material changed"]
    elif render.sound is None or not file_exists(render.sound):
        state, changes = STALE, [*changes, "its audio file is missing"]
    else:
        state, changes = _placement(cue, timing, changes)
    problem = render.error if state != FRESH and render.error_hash == digest else ""
    return CueStatus(state, problem, tuple(changes), picture, job, digest)


def _placement(cue: Any, timing: CueTiming, changes: list[str]) -> tuple[str, list[str]]:
    pieces = cue_strips(timing.timeline.scene, cue, timing.timeline.memo)
    if not pieces:
        return UNPLACED, [*changes, "its strip was deleted"]
    start = timing.start_frame // 1
    for piece in pieces:
        if offset := origin_frame(piece) - start:
            return MOVED, changes or [f"its strip is {_shift_text(offset)} than the cue"]
    return MOVED if cue.render.start_frame != start else FRESH, changes


def check_scene(scene: bpy.types.Scene) -> dict[str, CueStatus]:
    """The status of every cue at this moment, by uid."""
    timeline = Timeline(scene)
    return {cue.uid: check_cue(scene, cue, timeline) for cue in scene.cuesmith.cues}


def edited_cues(scene: bpy.types.Scene, statuses: dict[str, CueStatus]) -> list[Any]:
    """The cues to update unasked: not the new or locked ones, nor those whose strip the user deleted."""
    cues = (cue for cue in scene.cuesmith.cues if not cue.is_locked and cue.uid in statuses)
    edited = [
        cue for cue in cues if statuses[cue.uid].state in (STALE, MOVED) and not statuses[cue.uid].problem
    ]
    placed = strips_by_cue(compat.all_strips(scene)) if edited else {}
    return [cue for cue in edited if cue.uid in placed]


@dataclass
class _Watch:
    """The statuses of one scene as last seen, and the cues that are yet to be looked at again."""

    statuses: dict[str, CueStatus] = field(default_factory=dict)
    waiting: set[str] = field(default_factory=set)
    marker_frames: list[int] = field(default_factory=list)
    trusted_until: float = 0.0


_watches: dict[int, _Watch] = {}


def scene_statuses(scene: bpy.types.Scene) -> dict[str, CueStatus]:
    """`check_scene` for drawing: the same dictionary is given again until something changes.

    After an edit the window checks the active cue, and what else fits into a few milliseconds. The rest keep
    their last status for a moment: see `check_more`.
    """
    # Moving a marker tells no handler.
    marker_frames = [0] * len(scene.timeline_markers)
    scene.timeline_markers.foreach_get("frame", marker_frames)
    watch = _watches.setdefault(scene.session_uid, _Watch())
    if watch.marker_frames != marker_frames or time.monotonic() >= watch.trusted_until:
        watch.marker_frames, watch.trusted_until = marker_frames, time.monotonic() + RECHECK_SECONDS
        watch.waiting = {cue.uid for cue in scene.cuesmith.cues}
        _check_some(scene, watch)
        if watch.waiting and not bpy.app.timers.is_registered(check_more):
            bpy.app.timers.register(check_more, first_interval=_PAUSE_SECONDS)
    return watch.statuses


def _check_some(scene: bpy.types.Scene, watch: _Watch) -> None:
    deadline = time.perf_counter() + SLICE_SECONDS
    timeline, project = Timeline(scene), scene.cuesmith
    cues = project.cues.values()
    first = max(0, min(project.active_cue_index, len(cues) - 1))
    statuses, has_checked = {}, False
    for cue in cues[first:] + cues[:first]:
        uid = cue.uid
        last = watch.statuses.get(uid)
        has_time = not has_checked or time.perf_counter() < deadline
        if last is None or (uid in watch.waiting and has_time):
            last, has_checked = check_cue(scene, cue, timeline, last), True
            watch.waiting.discard(uid)
        statuses[uid] = last
    watch.waiting &= statuses.keys()
    if statuses != watch.statuses:
        watch.statuses = statuses


def check_more() -> float | None:
    """Go on with the cues that an edit left unchecked. Returns the seconds until it should run again."""
    has_more = False
    for scene in bpy.data.scenes:
        watch = _watches.get(scene.session_uid)
        if watch and watch.waiting:
            before = watch.statuses
            _check_some(scene, watch)
            has_more |= bool(watch.waiting)
            if watch.statuses is not before:
                redraw_sequencers()
    return _PAUSE_SECONDS if has_more else None


def cue_status(scene: bpy.types.Scene, cue: Any) -> CueStatus:
    """One cue's status, for drawing."""
    return scene_statuses(scene).get(cue.uid) or check_cue(scene, cue)


def doubt_statuses() -> None:
    """After an edit: every cue is to be looked at again."""
    for watch in _watches.values():
        watch.trusted_until = 0.0


def forget_statuses() -> None:
    """After an update, an undo or a load: no earlier status may be shown, even for a moment."""
    _watches.clear()
    if bpy.app.timers.is_registered(check_more):
        bpy.app.timers.unregister(check_more)
