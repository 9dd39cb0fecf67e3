"""Adding, finding and removing cues and their hits."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import bpy

from ..engine.errors import CuesmithError
from ..engine.suggest import did_you_mean
from . import jobs, mix, strips
from .anchors import Target, Timeline, refresh_anchor, set_anchor
from .items import active_item, find_item, new_item, remove_item, unique_name
from .migrations import open_for_writing
from .motifs import find_motif
from .properties.cue import MAX_BPM, MIN_BPM, SOURCES
from .properties.hit import HIT_KINDS
from .values import assign, checked_number, checked_scene, checked_text


def active_cue(scene: bpy.types.Scene) -> Any | None:
    return active_item(scene.cuesmith.cues, scene.cuesmith.active_cue_index)


def find_cue(scene: bpy.types.Scene, cue: Any) -> Any:
    """A cue, given itself or its name."""
    return find_item(checked_scene(scene).cuesmith.cues, cue, "cue")


def find_cues(scene: bpy.types.Scene, cues: Any) -> list[Any]:
    """One cue or several, each given itself or its name, and each once."""
    given = cues if isinstance(cues, Iterable) and not isinstance(cues, str) else [cues]
    return list(dict.fromkeys(find_cue(scene, cue) for cue in given))


def cue_with_uid(scene: bpy.types.Scene, uid: str) -> Any | None:
    return next((cue for cue in scene.cuesmith.cues if cue.uid == uid), None)


def enum_choice(value: str, items: tuple, what: str) -> str:
    """The identifier among `items` that a script means, in any letter case."""
    known = [item[0] for item in items]
    if str(value).upper() not in known:
        raise CuesmithError(
            f"'{value}' is not {what}.{did_you_mean(str(value), known)} Use one of {', '.join(known)}."
        )
    return value.upper()


def add_cue(
    scene: bpy.types.Scene,
    name: str,
    *,
    start: Target,
    end: Target,
    expression: str = "",
    bpm: float = 120.0,
    hits: Mapping[str, Target] | None = None,
    source: str = "SCORE",
    seed: int = 0,
    timeline: Timeline | None = None,
) -> Any:
    """Add a cue from `start` to `end`, and make it the active one. If anything is refused, nothing is added.

    `hits` attaches hits by name. An @name of the expression that is not among them takes the marker of that
    name. A cue's name that is taken gets a number.
    """
    open_for_writing(scene)
    source = enum_choice(source, SOURCES, "a source")
    checked_number(bpm, "The tempo in bpm", MIN_BPM, MAX_BPM)
    if not isinstance(hits or {}, Mapping):
        raise CuesmithError(f"hits must map names to anchors, as in {{'door': 110}}, not be {hits!r}.")
    timeline = timeline or Timeline(scene)
    project = scene.cuesmith
    # The name is made unique as it is set.
    with new_item(project.cues, name=name, uid=os.urandom(8).hex(), source=source, bpm=bpm, seed=seed) as cue:
        set_anchor(scene, cue.start, start, timeline=timeline)
        set_anchor(scene, cue.end, end, timeline=timeline)
        for hit_name, target in (hits or {}).items():
            add_hit(scene, cue, target, name=hit_name, timeline=timeline)
        assign(cue.score, expression=expression)
        link_named_hits(scene, cue)
        mix.set_up(cue)
    project.active_cue_index = len(project.cues) - 1
    return cue


def remove_cue(scene: bpy.types.Scene, cue: Any, *, keep_strip: bool = False) -> None:
    """Remove a cue and its strip. With `keep_strip`, that stays as an ordinary sound strip."""
    open_for_writing(scene)
    cue = find_cue(scene, cue)
    jobs.cancel(key=job_key(scene, cue))
    strips.release(scene, cue, keep=keep_strip)
    remove_item(scene.cuesmith, "cues", list(scene.cuesmith.cues).index(cue), active_name="active_cue_index")


def job_key(scene: bpy.types.Scene, cue: Any) -> str:
    """The key of the cue's render among the running jobs. A copied scene has cues of the same uid."""
    return f"cue {scene.session_uid} {cue.uid}"


def add_hit(
    scene: bpy.types.Scene,
    cue: Any,
    target: Target,
    *,
    name: str = "",
    kind: str = "BEAT",
    hard: bool = True,
    weight: float = 1.0,
    tolerance_frames: float = 2.0,
    motif: Any = "",
    timeline: Timeline | None = None,
) -> Any:
    """Add a hit on `target`, and make it the active one. With a `motif`, that plays once on the hit.

    `kind` says what falls on it unless the expression names it: BEAT, BAR, BOUNDARY, ONE_OFF or NONE.
    """
    open_for_writing(scene)
    cue = find_cue(scene, cue)
    motif = motif if isinstance(motif, str) else find_motif(scene, motif).name
    kind = "ONE_OFF" if motif else enum_choice(kind, HIT_KINDS, "a kind of hit")
    wish = name or (target if isinstance(target, str) else getattr(target, "name", "")) or "hit"
    name = unique_name(checked_text(wish, "A hit's name"), cue.hits, separator="_")
    settings = {"is_hard": hard, "weight": weight, "tolerance_frames": tolerance_frames}
    with new_item(cue.hits, name=name, kind=kind, motif=motif, **settings) as hit:
        set_anchor(scene, hit.anchor, target, timeline=timeline)
    cue.active_hit_index = len(cue.hits) - 1
    return hit


def remove_hit(scene: bpy.types.Scene, cue: Any, hit: Any) -> None:
    """Remove a hit, given itself or its name."""
    open_for_writing(scene)
    cue = find_cue(scene, cue)
    hit = find_item(cue.hits, hit, "hit")
    remove_item(cue, "hits", list(cue.hits).index(hit), active_name="active_hit_index")


def refresh_anchors(cue: Any, timeline: Timeline) -> None:
    for anchor in (cue.start, cue.end, *(hit.anchor for hit in cue.hits)):
        refresh_anchor(timeline, anchor)


def link_named_hits(scene: bpy.types.Scene, cue: Any) -> None:
    """Give each @name of the expression that has no hit yet a hit on the marker of that name, if any."""
    from ..engine.expression.names import match_name, names_in

    if cue.source != "SCORE":
        return
    for name in names_in(cue.score.expression, ())[1]:
        if match_name(name, cue.hits.keys()) is None:
            marker_name = match_name(name, scene.timeline_markers.keys())
            if marker_name is not None:
                add_hit(scene, cue, _marker_within(scene, cue, marker_name), name=marker_name, kind="NONE")


def _marker_within(scene: bpy.types.Scene, cue: Any, name: str) -> Target:
    """Of the markers of one name, the only one inside the cue. Else the name, which may be refused."""
    timeline = Timeline(scene)
    start, end = timeline.frame_of(cue.start), timeline.frame_of(cue.end)
    inside = [
        marker for marker in scene.timeline_markers if marker.name == name and start <= marker.frame <= end
    ]
    return inside[0] if len(inside) == 1 else name
