"""Each cue as the timeline shows it. Only the active one is fitted; the others show what was rendered."""

from contextlib import suppress
from typing import Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError
from ...engine.expression.names import NameIndex, names_in
from ...engine.fitting.request import EXACT_SECONDS, Fit
from ...engine.job import Job
from .. import status
from ..section_view import awaits_its_pack
from ..sources.score import fitted_job, rendered_fit, tempo_text
from ..strips import cue_strips, origin_frame
from .music import Music

_NOTES = {
    status.NEW: "not rendered",
    status.STALE: "stale",
    status.MOVED: "moved",
    status.UNPLACED: "no strip",
    status.LOST: "anchor lost",
}


class HitMark(NamedTuple):
    name: str
    frame: float
    error_frames: float | None
    """Above zero when the music is late. None where no music answers the hit."""
    is_met: bool
    is_in_conflict: bool


class Outline(NamedTuple):
    cue_index: int
    name: str
    picture: status.Picture
    is_active: bool
    note: str
    """A word or two on what is amiss, or nothing."""
    problem: str
    changes: tuple[str, ...]
    tempo: str
    hits: tuple[HitMark, ...]
    music: Music | None
    music_frame: float
    """Where `music` starts."""
    gap_frames: float
    """Above zero when the music outlasts the picture."""


class _Fits(NamedTuple):
    shown: Music | None = None
    rendered: Fit | None = None
    is_live: bool = False
    problem: str = ""
    conflicts: tuple[str, ...] = ()


_fits: dict[str, tuple[tuple[str, str, bool, bool], _Fits]] = {}
_outlines: dict[str, tuple[tuple[Any, ...], Outline | None]] = {}


def _find_fits(cue: Any, now: status.CueStatus, is_fitted: bool) -> _Fits:
    if cue.source != "SCORE" or now.job is None:
        return _Fits()
    try:
        found = _Fits(rendered=rendered_fit(cue))
    except CuesmithError as error:
        return _Fits(problem=str(error))
    if is_fitted and not (cue.is_locked and found.rendered):
        try:
            return found._replace(shown=Music.of(now.job, fitted_job(cue, now.job).fit), is_live=True)
        except CuesmithError as error:
            if not awaits_its_pack(cue, now.job):
                found = found._replace(problem=str(error), conflicts=getattr(error, "hit_names", ()))
    with suppress(CuesmithError):  # the expression has a mistake now, which the Score panel shows
        found = found._replace(shown=found.rendered and Music.of(now.job, found.rendered))
    return found


def _kept_fits(cue: Any, now: status.CueStatus, is_active: bool, may_fit: bool) -> _Fits:
    """The active cue keeps a fit that it has, even while no new one may be made."""
    made_for = (now.job_hash, cue.render.job_hash, cue.is_locked)
    is_fitted = is_active and may_fit
    if _fits.get(cue.uid, (None,))[0] not in ((*made_for, is_active), (*made_for, is_fitted)):
        _fits[cue.uid] = (*made_for, is_fitted), _find_fits(cue, now, is_fitted)
    return _fits[cue.uid][1]


def _heeded_hits(job: Job) -> dict[str, float]:
    """The tolerance in frames of each hit that the music answers."""
    hits = {hit["name"]: hit for hit in job["hits"]}
    index = NameIndex(hits)
    named = {index.match(written) for written in names_in(job["source"]["expression"], ())[1]}
    return {
        name: 0.0 if hit["hard"] else hit["tolerance_frames"]
        for name, hit in hits.items()
        if hit["kind"] != "none" or name in named
    }


def _hit_marks(
    now: status.CueStatus, picture: status.Picture, fit: Fit | None, start: float, conflicts: tuple[str, ...]
) -> tuple[HitMark, ...]:
    rate = picture.frame_rate
    allowed = _heeded_hits(now.job) if fit and now.job else {}
    played = {
        hit.name: hit.seconds + hit.error_seconds for hit in (fit.hits if fit else ()) if hit.name in allowed
    }
    marks = []
    for name, frame in picture.hits.items():
        error = start + played[name] * rate - frame if name in played else None
        is_met = error is not None and abs(error) <= allowed[name] + 2 * EXACT_SECONDS * rate
        marks.append(HitMark(name, frame, error, is_met, name in conflicts))
    return tuple(marks)


def _outline(
    index: int, cue: Any, now: status.CueStatus, is_active: bool, origin: int | None, may_fit: bool
) -> Outline | None:
    before = None
    with suppress(CuesmithError):  # the status names the damage
        before = status.rendered_picture(cue)
    picture = now.picture or before
    if picture is None:
        return None
    fits = _kept_fits(cue, now, is_active, may_fit)
    heard_frame = picture.start if origin is None or before is None else origin + before.start % 1
    # After a re-edit, the errors that matter are those of the sound that is still on the timeline.
    is_heard = not fits.is_live or (fits.rendered and (before != picture or heard_frame != picture.start))
    fit = fits.shown.fit if fits.shown and not is_heard else fits.rendered
    start = heard_frame if is_heard else picture.start
    gap_frames = 0.0
    if fit:
        gap_frames = (
            start + fit.tempo.beats_to_seconds(float(fit.length_beats)) * picture.frame_rate - picture.end
        )
    elif before:
        gap_frames = heard_frame + before.end - before.start - picture.end
    problem = now.problem or fits.problem
    note = "does not fit" if fits.conflicts else "error" if problem and now.state != status.LOST else ""
    note = note or _NOTES.get(now.state, "")
    return Outline(
        index,
        cue.name,
        picture,
        is_active,
        f"{note}, locked" if note and cue.is_locked else note,
        problem,
        now.changes,
        tempo_text(fits.shown.fit) if fits.shown else "",
        _hit_marks(now, picture, fit, start, fits.conflicts),
        fits.shown,
        picture.start if fits.is_live else heard_frame,
        round(gap_frames, 1),
    )


def cue_outlines(
    scene: bpy.types.Scene, statuses: dict[str, status.CueStatus], *, may_fit: bool = True
) -> list[Outline]:
    """A cue that has not changed since the last call has the very same outline again."""
    active_index, kept = scene.cuesmith.active_cue_index, {}
    memo: dict[Any, Any] = {}
    for index, cue in enumerate(scene.cuesmith.cues):
        uid, origin = cue.uid, None
        now = statuses.get(uid) or status.check_cue(scene, cue)
        if now.state != status.FRESH:
            origin = next(map(origin_frame, cue_strips(scene, cue, memo)), None)
        is_active = index == active_index
        key = (
            index,
            cue.name,
            cue.is_locked,
            is_active,
            origin,
            now[:4],
            now.job_hash,
            cue.render.job_hash,
            is_active and may_fit,
        )
        last = _outlines.get(uid)
        kept[uid] = (
            last if last and last[0] == key else (key, _outline(index, cue, now, is_active, origin, may_fit))
        )
    _outlines.clear()
    _outlines.update(kept)
    for uid in _fits.keys() - kept.keys():
        del _fits[uid]
    return [outline for _, outline in kept.values() if outline]
