"""Hits from the shot changes inside a movie strip."""

import math
from collections.abc import Callable, Collection
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from .. import compat, jobs
from ..anchors import Timeline
from ..anchors.targets import ShotChangeTarget
from ..compat import Strip
from ..cues import cue_with_uid, find_cue
from ..sounds import absolute_path
from .adding import Moment, add_moments, checked_kind, cue_span

_TIMESTAMP_SLACK_SECONDS = 0.0015
"""Some formats keep time only to the millisecond."""


def hits_from_shots(
    scene: bpy.types.Scene,
    cue: Any,
    strip: Strip,
    *,
    changes: Collection[str] = ("cut", "fade"),
    sensitivity: float = 1.0,
    kind: str = "BEAT",
) -> list[Any]:
    """Add a hit on each shot change that a movie strip shows during the cue."""
    hits: list[Any] = []
    start_shot_search(scene, cue, strip, changes, sensitivity, kind, hits.extend)
    return hits


def start_shot_search(
    scene: bpy.types.Scene,
    cue: Any,
    strip: Strip,
    changes: Collection[str],
    sensitivity: float,
    kind: str,
    on_added: Callable[[list[Any]], None],
) -> None:
    """`hits_from_shots` as a job. Only the part of the movie that is seen during the cue is read."""
    from ...engine.picture.cuts import checked_options

    cue, kinds, kind = find_cue(scene, cue), checked_options(changes, sensitivity), checked_kind(kind)
    if getattr(strip, "type", "") != "MOVIE" or strip.id_data != scene:
        raise CuesmithError(
            f"'{getattr(strip, 'name', strip)}' is not a movie strip of scene '{scene.name}'."
        )
    timeline = Timeline(scene)
    time = timeline.time_of(strip)
    start, end = cue_span(timeline, cue)
    frames = range(max(time.left, math.floor(start)), min(time.right, math.ceil(end)) + 1)
    if len(frames) < 2:
        return
    path = absolute_path(strip.filepath, scene.library)
    # A movie that Blender cannot open has no rate. The search says why.
    rate = strip.fps or timeline.frames_per_second
    positions = [time.position_at(frame) for frame in frames]
    find_scene, uid, name = jobs.scene_finder(scene), cue.uid, strip.name

    def add(found: list[tuple[int, float, str]]) -> None:
        scene = find_scene()
        cue = cue_with_uid(scene, uid)
        strip = next((strip for strip in compat.all_strips(scene) if strip.name == name), None)
        if cue is None or strip is None:
            raise CuesmithError(f"Strip '{name}' or the cue was renamed or deleted during the search.")
        on_added(_add_changes(scene, cue, strip, [seconds for _, seconds, _ in found], kind))

    arguments = {
        "path": str(path),
        "kinds": kinds,
        "sensitivity": sensitivity,
        "start_seconds": (min(positions) - 1) / rate,
        "end_seconds": (max(positions) + 1) / rate,
    }
    jobs.start("picture.cuts:shot_changes_task", arguments, label=f"Shots of '{name}'", on_done=add)


def _add_changes(scene: bpy.types.Scene, cue: Any, strip: Strip, times: list[float], kind: str) -> list[Any]:
    timeline = Timeline(scene)
    time = timeline.time_of(strip)
    moments = []
    for seconds in times:
        # Blender finds a movie's frames by time, which differs from counting them where the rate varies.
        source_frame = math.ceil(
            (seconds - _TIMESTAMP_SLACK_SECONDS) * (strip.fps or timeline.frames_per_second)
        )
        frame = time.frame_showing(source_frame - 0.5)
        if frame is not None:
            moments.append(Moment(frame, ShotChangeTarget(strip, source_frame)))
    return add_moments(timeline, cue, moments, stem="shot", kind=kind)
