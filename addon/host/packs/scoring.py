"""Score This Cut: from a span of picture and a pack to a cue."""

from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.packs.keys import semitones_to
from ...engine.packs.layout import Spot
from ...engine.packs.model import Pack
from ...engine.suggest import did_you_mean
from .. import compat, jobs, pipeline
from ..anchors import LostAnchorError, Target, Timeline, copy_anchor
from ..cues import add_cue, cue_with_uid, remove_cue, remove_hit
from ..hit_finding.adding import Moment, add_moments, cue_span
from ..hit_finding.editing import cut_moments
from ..hit_finding.shots import start_shot_search
from ..items import unique_name
from ..muting import is_muted
from ..selection import selected_span
from ..timing import cue_timing
from .arranging import arrange_cue, cue_layout
from .library import load_pack
from .material import add_motifs, drop_unused_motifs, set_mix
from .record import PackRecord, untouched_record

HIT_SOURCES = ("cuts", "markers", "shots")


def score_cut(
    scene: bpy.types.Scene,
    pack: str | Path,
    *,
    start: Target | None = None,
    end: Target | None = None,
    key: str | None = None,
    hits: Collection[str] = ("cuts", "markers"),
    name: str = "",
    render: bool = True,
) -> Any:
    """Score the picture from `start` to `end`, or else the selection, and return the cue.

    `pack` is a name or a file. `hits` says what the music answers: any of "cuts", "markers" and "shots".
    A cue that a pack made for the same span is scored again, unless it is locked or has another expression.
    """
    made: list[Any] = []
    start_scoring(scene, pack, start=start, end=end, key=key, hits=hits, name=name, on_scored=made.append)
    if render:
        pipeline.render(scene, made)
    return made[0]


def start_scoring(
    scene: bpy.types.Scene,
    pack: str | Path,
    *,
    start: Target | None = None,
    end: Target | None = None,
    key: str | None,
    hits: Collection[str],
    name: str = "",
    on_scored: Callable[[Any], None],
) -> Callable[[], None]:
    """`score_cut` as jobs, up to the render. Call the result once they have ended, however they did."""
    hits = _checked_sources(hits)
    music = load_pack(pack)
    semitones = semitones_to(key, music.header.key) if key else 0
    if start is None or end is None:
        selected = selected_span(scene)
        start, end = selected[0] if start is None else start, selected[1] if end is None else end
    cue = add_cue(scene, name or music.header.name, start=start, end=end, bpm=music.header.tempo)
    find_scene, uid = jobs.scene_finder(scene), cue.uid

    def search(movie_names: list[str]) -> None:
        scene = find_scene()
        cue = cue_with_uid(scene, uid)
        movie = next((each for each in _seen_movies(scene, cue) if each.name in movie_names), None)
        if movie is None:
            on_scored(_score(scene, cue, music, semitones, hits, name))
            return
        others = [each for each in movie_names if each != movie.name]
        start_shot_search(scene, cue, movie, ("cut", "fade"), 1.0, "NONE", lambda added: search(others))

    def tidy() -> None:
        """A search for shots that failed or was cancelled must leave no empty cue."""
        scene = find_scene()
        if (cue := cue_with_uid(scene, uid)) is not None and not cue.score.expression:
            remove_cue(scene, cue)

    try:
        cue_timing(scene, cue)
        search([movie.name for movie in _seen_movies(scene, cue)] if "shots" in hits else [])
    except CuesmithError:
        tidy()
        raise
    return tidy


def _checked_sources(hits: Collection[str]) -> set[str]:
    chosen = {str(each).lower() for each in ([hits] if isinstance(hits, str) else hits)}
    for each in sorted(chosen.difference(HIT_SOURCES)):
        hint = did_you_mean(each, HIT_SOURCES) or f" Use any of {', '.join(HIT_SOURCES)}."
        raise CuesmithError(f"The music cannot answer '{each}'.{hint}")
    return chosen


def _seen_strips(scene: bpy.types.Scene) -> list[compat.Strip]:
    strips = compat.child_strips(scene.sequence_editor) if scene.sequence_editor else ()
    return [strip for strip in strips if not is_muted(strip) and strip.type not in ("SOUND", "ADJUSTMENT")]


def _seen_movies(scene: bpy.types.Scene, cue: Any) -> list[compat.Strip]:
    start, end = cue_span(Timeline(scene), cue)
    movies = (strip for strip in _seen_strips(scene) if strip.type == "MOVIE")
    return [
        each
        for each in movies
        if min(end, compat.right_frame(each)) - max(start, compat.left_frame(each)) >= 1
    ]


def _moments(timeline: Timeline, hits: Collection[str]) -> list[Moment]:
    """Markers come first, as they win over a cut on the same frame."""
    scene = timeline.scene
    markers = scene.timeline_markers if "markers" in hits else ()
    strips = _seen_strips(scene) if "cuts" in hits else []
    # Titles and subtitles are not shots, unless there is nothing else.
    shots = [strip for strip in strips if strip.type != "TEXT"] or strips
    return [*(Moment(marker.frame, marker, marker.name) for marker in markers), *cut_moments(timeline, shots)]


def _score(
    scene: bpy.types.Scene, cue: Any, pack: Pack, semitones: int, hits: Collection[str], name: str
) -> Any:
    record = add_motifs(scene, pack, semitones)
    timeline = Timeline(scene)
    timing = cue_timing(scene, cue, timeline)
    # Shot changes are hits already. Only those moments that the music has an answer to are kept, or added.
    by_frame: dict[float, Moment | str] = {float(each.frame): each.hit.name for each in timing.hits}
    for moment in reversed(_moments(timeline, hits)):
        if timing.start_frame < moment.frame < timing.end_frame:
            by_frame[moment.frame] = moment
    frames = sorted(by_frame)
    is_marked = (
        isinstance(getattr(by_frame[frame], "target", 0), bpy.types.TimelineMarker) for frame in frames
    )
    spots = [
        Spot(float(timing.seconds_at(frame)), marked) for frame, marked in zip(frames, is_marked, strict=True)
    ]
    answers = cue_layout(scene, cue, record).answers(float(timing.seconds), spots)
    kept = [by_frame[frame] for frame, answer in zip(frames, answers, strict=True) if answer.kind != "none"]
    for hit_name in [each for each in cue.hits.keys() if each not in kept]:  # noqa: SIM118
        remove_hit(scene, cue, hit_name)
    add_moments(timeline, cue, (each for each in kept if isinstance(each, Moment)), stem="cut", kind="NONE")
    record = record._replace(hits=cue.hits.keys())
    earlier, earlier_record = _earlier_cue(timeline, cue)
    if earlier_record:
        cue, record = _take_over(scene, earlier, earlier_record, cue, record, name)
        if earlier_record.pack != record.pack:
            cue.bpm = pack.header.tempo
            cue.tempo_points.clear()
    set_mix(cue, pack, earlier_record)
    arrange_cue(scene, cue, record)
    if earlier_record:
        drop_unused_motifs(scene, earlier_record)
    return cue


def _earlier_cue(timeline: Timeline, new: Any) -> tuple[Any, PackRecord | None]:
    for cue in timeline.scene.cuesmith.cues:
        with suppress(LostAnchorError):
            if (record := untouched_record(cue)) and cue_span(timeline, cue) == cue_span(timeline, new):
                return cue, record
    return None, None


def _take_over(
    scene: bpy.types.Scene, cue: Any, before: PackRecord, new: Any, record: PackRecord, name: str
) -> tuple[Any, PackRecord]:
    """Move the hits of `new` into `cue`, which keeps its strip, its mix and the hits that the user added."""
    for hit_name in (each for each in before.hits if each in cue.hits):
        remove_hit(scene, cue, hit_name)
    names = []
    for found in new.hits:
        names.append(unique_name(found.name, cue.hits, separator="_"))
        hit = cue.hits.add()
        hit.name = names[-1]
        copy_anchor(found.anchor, hit.anchor)
    cue.score.chosen_json = cue.score.pinned_json = ""
    uid, project = cue.uid, scene.cuesmith
    remove_cue(scene, new)
    cue = cue_with_uid(scene, uid)
    if name or cue.name.rstrip("0123456789 ") == before.pack:
        cue.name = unique_name(name or record.pack, [each.name for each in project.cues if each != cue])
    project.active_cue_index = list(project.cues).index(cue)
    return cue, record._replace(hits=names)
