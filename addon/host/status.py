"""Whether each cue's sound still fits the picture, and if not, why. Nothing here writes to Blender's data."""

import json
from typing import Any, NamedTuple

import bpy

from ..engine.errors import CuesmithError
from ..engine.job import Job, job_hash
from . import compat
from .anchors import LostAnchorError, Timeline
from .compat import Strip, left_frame, right_frame
from .describe import describe_job
from .items import stored_json
from .storage import can_play
from .strips import cue_strips, metas_around, origin_frame, strips_by_cue
from .timing import CueTiming, cue_timing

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
    """Why the cue cannot be updated, or why its last update failed, or why part of it cannot be heard."""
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
    problem = render.error if render.error_hash == digest else ""
    if not render.job_hash:
        state = NEW
    elif render.job_hash != digest:
        state, changes = STALE, changes or ["its settings or material changed"]
    elif render.sound is None or not can_play(render.sound):
        state, changes = STALE, [*changes, "its audio file is missing or damaged"]
    else:
        pieces = cue_strips(scene, cue, timeline.memo)
        state, changes = _placement(cue, pieces, timing, changes)
        if state == FRESH:
            problem = _hidden_part(pieces, picture)
    return CueStatus(state, problem, tuple(changes), picture, job, digest)


def _placement(cue: Any, pieces: list[Strip], timing: CueTiming, changes: list[str]) -> tuple[str, list[str]]:
    if not pieces:
        return UNPLACED, [*changes, "its strip was deleted"]
    start = timing.start_frame // 1
    for piece in pieces:
        if piece.sound is None or piece.sound.cuesmith_hash != cue.render.job_hash:
            return UNPLACED, [*changes, "its strip plays another sound"]
        if compat.has_own_sound_timing(piece):
            return MOVED, [*changes, "its strip was slipped or retimed"]
        if offset := origin_frame(piece) - start:
            return MOVED, changes or [f"its strip is {_shift_text(offset)} than the cue"]
    return MOVED if cue.render.start_frame != start else FRESH, changes


def _hidden_part(pieces: list[Strip], picture: Picture) -> str:
    """A meta strip is the user's, so it does not grow or move with the cue in it."""
    for piece in pieces:
        for meta in metas_around(piece):
            first, stop = max(left_frame(piece), picture.start), min(right_frame(piece), picture.end // 1)
            if first < left_frame(meta) or right_frame(meta) < stop:
                return (
                    f"Meta strip '{meta.name}' cuts off part of the cue. "
                    f"Drag its handles out to cover frames {int(first)} to {int(stop)}."
                )
    return ""


def check_scene(scene: bpy.types.Scene) -> dict[str, CueStatus]:
    """The status of every cue at this moment, by uid."""
    timeline = Timeline(scene)
    return {cue.uid: check_cue(scene, cue, timeline) for cue in scene.cuesmith.cues}


def _can_update(scene: bpy.types.Scene, cue: Any, now: CueStatus) -> bool:
    if now.state == LOST and cue.score.pack_json:
        from .packs.arranging import outgrown_record

        return outgrown_record(scene, cue) is not None
    return now.state in (STALE, MOVED) and not now.problem


def edited_cues(scene: bpy.types.Scene, statuses: dict[str, CueStatus]) -> list[Any]:
    """The cues to update unasked: not the new or locked ones, nor those whose strip the user deleted."""
    cues = (cue for cue in scene.cuesmith.cues if not cue.is_locked and cue.uid in statuses)
    edited = [cue for cue in cues if _can_update(scene, cue, statuses[cue.uid])]
    placed = strips_by_cue(compat.all_strips(scene)) if edited else {}
    return [cue for cue in edited if cue.uid in placed]
