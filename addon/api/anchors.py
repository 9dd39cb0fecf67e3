"""Scripting: anchors, and finding hits in the picture."""

from collections.abc import Collection
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..host.anchors import (
    LostAnchorError,
    Timeline,
    describe_anchor,
    keyframe,
    marker,
    relink_anchor,
    set_anchor,
    strip_edge,
    strip_frame,
)
from ..host.anchors.attach import checked_anchor
from ..host.hit_finding.editing import hits_from_cuts, hits_from_markers
from ..host.hit_finding.motion import hits_from_contacts, hits_from_keyframes, hits_from_peaks
from ..host.hit_finding.shots import hits_from_shots
from ..host.sounds import absolute_path

__all__ = [
    "LostAnchorError",
    "anchor_frame",
    "describe_anchor",
    "find_cuts",
    "hits_from_contacts",
    "hits_from_cuts",
    "hits_from_keyframes",
    "hits_from_markers",
    "hits_from_peaks",
    "hits_from_shots",
    "keyframe",
    "marker",
    "relink_anchor",
    "set_anchor",
    "strip_edge",
    "strip_frame",
]


def anchor_frame(anchor: Any) -> Fraction:
    """Where `cue.start`, `cue.end` or a `hit.anchor` is now. Raises LostAnchorError."""
    return Timeline(checked_anchor(anchor).id_data).frame_of(anchor)


def find_cuts(
    path: str | Path,
    *,
    changes: Collection[str] = ("cut", "fade"),
    sensitivity: float = 1.0,
    mid_fade: bool = False,
) -> list[int]:
    """The first frames of the new shots in a video file, counted from 0."""
    from ..engine.picture.cuts import find_shot_changes

    found = find_shot_changes(absolute_path(path), kinds=changes, sensitivity=sensitivity, mid_fade=mid_fade)
    return [change.frame for change in found]
