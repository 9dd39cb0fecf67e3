"""Hits from the edit itself: markers, the cuts between strips, and the playhead."""

from collections.abc import Iterable
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from .. import compat
from ..anchors import Target, Timeline, strip_edge, strip_frame
from ..anchors.markers import checked_marker
from ..compat import Strip
from ..cues import find_cue
from ..muting import is_muted
from .adding import Moment, add_moments, listed


def hits_from_markers(
    scene: bpy.types.Scene,
    cue: Any,
    markers: Iterable[bpy.types.TimelineMarker | str] | None = None,
    *,
    kind: str = "BEAT",
) -> list[Any]:
    """Add a hit on each of these markers, or on each selected one, under the marker's name."""
    cue = find_cue(scene, cue)
    if markers is None:
        markers = [marker for marker in scene.timeline_markers if marker.select]
        if not markers:
            raise CuesmithError("No marker is selected.")
    moments = []
    for given in listed(markers):
        marker = checked_marker(scene, given)
        moments.append(Moment(marker.frame, marker, marker.name))
    return add_moments(Timeline(scene), cue, moments, stem="marker", kind=kind)


def hits_from_cuts(
    scene: bpy.types.Scene, cue: Any, strips: Iterable[Strip] | None = None, *, kind: str = "BEAT"
) -> list[Any]:
    """Add a hit on each edge between these strips, or the selected ones. Picture goes before sound."""
    cue, timeline = find_cue(scene, cue), Timeline(scene)
    moments = cut_moments(timeline, compat.selected_strips(scene) if strips is None else listed(strips))
    if len(moments) < 4:
        raise CuesmithError("Select at least two strips: the hits go on the cuts between them.")
    outer = min(moment.frame for moment in moments), max(moment.frame for moment in moments)
    between = (moment for moment in moments if moment.frame not in outer)
    return add_moments(timeline, cue, between, stem="cut", kind=kind)


def cut_moments(timeline: Timeline, strips: Iterable[Strip]) -> list[Moment]:
    """Both edges of each shot. Of those on one frame, the first is the best to attach to."""
    edges = [strip_edge(strip, edge) for strip in strips for edge in ("start", "end")]
    edges = [edge for edge in edges if _is_shot(edge.strip)] or [e for e in edges if not e.strip.cuesmith_cue]
    return [
        Moment(time.left if edge.edge == "start" else time.right, edge)
        # Where one strip ends as another starts, the hit belongs to the one that starts.
        for edge in sorted(edges, key=lambda edge: (edge.edge == "end", -edge.strip.channel))
        if (time := timeline.time_of(edge.strip)).is_visible
    ]


def picture_at(scene: bpy.types.Scene, frame: int) -> Target:
    """The frame of the top shot that is on screen at `frame`, or else that fixed frame."""
    shots = [
        strip
        for strip in (compat.top_strips(scene) if scene.sequence_editor else ())
        if _is_shot(strip)
        and not is_muted(strip)
        and compat.left_frame(strip) <= frame < compat.right_frame(strip)
    ]
    # A title over a shot is not what the moment belongs to.
    top = max(
        shots, key=lambda strip: (strip.type not in ("TEXT", "ADJUSTMENT"), strip.channel), default=None
    )
    return frame if top is None else strip_frame(top, frame)


def _is_shot(strip: Strip) -> bool:
    return strip.type != "SOUND" and not getattr(strip, "input_count", 0)
