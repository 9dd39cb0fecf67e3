"""Writes a pack cue's expression for its hits, and writes it anew when a re-edit has outgrown it."""

from collections.abc import Iterator
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.motifs import build_motifs
from ...engine.packs.layout import Layout, Spot
from ...engine.packs.material import Outline
from ..anchors import LostAnchorError, Timeline
from ..cues import remove_hit
from ..motifs import describe_material
from ..sources.score import fitted
from ..tempo import wanted_tempo
from ..timing import scene_frame_rate
from .record import PackRecord, store_record, untouched_record

_KINDS = {"section": "BOUNDARY", "sting": "ONE_OFF", "beat": "BEAT", "none": "NONE"}
_BEAT_WEIGHT = 0.1
_BEAT_TOLERANCE_FRAMES = 1.0
_MOST_STRAIN = 0.15


def cue_layout(scene: bpy.types.Scene, cue: Any, record: PackRecord) -> Layout:
    """From the motifs as they are now, so that the user's edits count."""
    motifs = build_motifs(describe_material(scene, record.motifs)["motifs"], seed=cue.seed)
    return Layout(Outline(**record.outline), motifs, wanted_tempo(cue).bpm_at(0))


def _picture(timeline: Timeline, cue: Any, record: PackRecord) -> tuple[float, list[tuple[str, float]]]:
    """The cue's seconds, and the names and times of those of the pack's hits that are still inside it."""
    rate, start = scene_frame_rate(timeline.scene), timeline.frame_of(cue.start)
    seconds = float((timeline.frame_of(cue.end) - start) / rate)

    def times() -> Iterator[tuple[str, float]]:
        for hit in cue.hits:
            try:
                time = float((timeline.frame_of(hit.anchor) - start) / rate)
            except LostAnchorError:
                continue
            if hit.name in record.hits and 0 < time < seconds:
                yield hit.name, time

    return seconds, sorted(times(), key=lambda pair: pair[1])


def arrange_cue(scene: bpy.types.Scene, cue: Any, record: PackRecord) -> None:
    """Give each of the pack's hits its job, drop those that the picture lost, and write the expression."""
    layout = cue_layout(scene, cue, record)
    seconds, hits = _picture(Timeline(scene), cue, record)
    for name in sorted({*record.hits} & {*cue.hits.keys()} - {name for name, _ in hits}):
        remove_hit(scene, cue, name)
    spots = [Spot(time, cue.hits[name].anchor.kind == "MARKER") for name, time in hits]
    starts = []
    for (name, time), answer in zip(hits, layout.answers(seconds, spots), strict=True):
        hit = cue.hits[name]
        hit.kind, hit.motif, hit.is_hard = _KINDS[answer.kind], answer.motif, answer.kind != "beat"
        if answer.kind == "beat":
            hit.weight, hit.tolerance_frames = _BEAT_WEIGHT, _BEAT_TOLERANCE_FRAMES
        elif answer.kind == "section":
            starts.append((name, time))
    cue.score.expression = layout.expression(seconds, starts)
    store_record(
        cue,
        record._replace(
            hits=[name for name, _ in hits],
            expression=cue.score.expression,
            picture=[*(time for _, time in hits), seconds],
        ),
    )


def _is_strained(scene: bpy.types.Scene, cue: Any) -> bool:
    try:
        accepted = fitted(scene, cue).fit.accepted
    except CuesmithError:
        return True
    return any(abs(change) > _MOST_STRAIN for change in accepted.values())


def outgrown_record(scene: bpy.types.Scene, cue: Any) -> PackRecord | None:
    """The record of a cue that is still as its pack arranged it, for a picture that has changed since."""
    try:
        record = untouched_record(cue)
        if record is None or not all(name in scene.cuesmith.motifs for name in record.motifs):
            return None
        seconds, hits = _picture(Timeline(scene), cue, record)
    except CuesmithError:
        return None
    return record if seconds > 0 and [*(time for _, time in hits), seconds] != record.picture else None


def follow_edit(scene: bpy.types.Scene, cue: Any) -> None:
    """Arrange a pack's cue anew if the picture has changed so much that it fails to fit, or fits badly."""
    if (record := outgrown_record(scene, cue)) and _is_strained(scene, cue):
        arrange_cue(scene, cue, record)
