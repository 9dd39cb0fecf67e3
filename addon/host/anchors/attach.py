"""Attaching anchors, keeping what they remember fresh, and putting them into words."""

import math
from numbers import Real
from typing import Any

import bpy

from ...engine.errors import CuesmithError, LimitError
from ..compat import Strip
from ..properties.anchor import MAX_FRAME, CuesmithAnchor
from ..strip_time import StripTime
from ..values import checked_scene
from .keyframes import describe_keyframe, refresh_keyframe, remember_keyframe
from .markers import checked_marker, find_marker, remember_marker
from .records import LostAnchorError, Record, read_record, write_record
from .strips import content_position, find_content, find_edge_strip, refresh_edge, remember_strip
from .targets import EdgeTarget, KeyframeTarget, MarkerTarget, ShotChangeTarget, StripFrameTarget, Target
from .timeline import Timeline

_STORED = ("kind", "frame", "offset_frames", "owner", "action", "record")


def checked_anchor(anchor: Any) -> Any:
    if not isinstance(anchor, CuesmithAnchor):
        raise CuesmithError(f"Expected an anchor, such as cue.start, cue.end or hit.anchor, not {anchor!r}.")
    return anchor


def set_anchor(
    scene: bpy.types.Scene, anchor: Any, target: Target, *, timeline: Timeline | None = None
) -> None:
    """Attach `anchor` to `target`. If that is refused, the anchor stays as it was.

    When setting many anchors with no edit in between, share one `timeline`.
    """
    if checked_anchor(anchor).id_data != checked_scene(scene):
        raise CuesmithError(f"The anchor belongs to scene '{anchor.id_data.name}', not to '{scene.name}'.")
    timeline = timeline or Timeline(scene)
    if isinstance(target, str | bpy.types.TimelineMarker):
        target = MarkerTarget(target)
    offset = _checked_frames(getattr(target, "offset", 0), "An offset")
    frame, owner, action = 0.0, None, None
    if isinstance(target, MarkerTarget):
        kind, record = "MARKER", remember_marker(timeline, checked_marker(scene, target.marker))
    elif isinstance(target, EdgeTarget):
        time = _visible_time(timeline, target.strip)
        kind = f"STRIP_{target.edge.upper()}"
        record = remember_strip(timeline, time, time.right if target.edge == "end" else time.left)
    elif isinstance(target, StripFrameTarget):
        kind, record = "STRIP_FRAME", _content_record(timeline, target)
        # A frame that is held on screen is anchored where it first appears.
        offset += target.frame - record.frame
    elif isinstance(target, ShotChangeTarget):
        kind, record = "STRIP_FRAME", _shot_change_record(timeline, target)
    elif isinstance(target, KeyframeTarget):
        kind, owner = "KEYFRAME", target.owner
        record, action = remember_keyframe(timeline, target)
    elif isinstance(target, Real) and not isinstance(target, bool):
        kind, record, frame = "FRAME", None, _checked_frames(target, "A frame")
    else:
        raise CuesmithError(
            f"Cannot attach to {target!r}. Give a marker or its name, a frame number, "
            "strip_edge(...), strip_frame(...) or keyframe(...)."
        )
    text = "" if record is None else write_record(record)
    for name, value in zip(_STORED, (kind, frame, offset, owner, action, text), strict=True):
        setattr(anchor, name, value)


def copy_anchor(source: Any, destination: Any) -> None:
    for name in _STORED:
        setattr(destination, name, getattr(source, name))


def refresh_anchor(timeline: Timeline, anchor: Any) -> None:
    """Remember the target as it is now, so that edits need not be untangled all at once later.

    A lost anchor is left alone: it is found again if the edit that lost it is taken back.
    """
    if anchor.kind in ("NONE", "FRAME"):
        return
    try:
        text = write_record(_fresh_record(timeline, anchor))
    except LostAnchorError:
        return
    if text != anchor.record:
        anchor.record = text


def describe_anchor(anchor: Any, timeline: Timeline | None = None) -> str:
    """Such as "end of strip 'Shot 3' +2". With a `timeline` names are current, else as last refreshed."""
    if not checked_anchor(anchor).is_set:
        return "nothing"
    offset = f" {anchor.offset_frames:+g}" if anchor.offset_frames else ""
    if anchor.kind == "FRAME":
        return f"frame {anchor.frame:.7g}{offset}"
    try:
        if anchor.kind == "KEYFRAME":
            return describe_keyframe(timeline, anchor) + offset
        name = _target_name(anchor, timeline)
    except LostAnchorError:
        return "something unreadable"
    what = {"MARKER": "marker", "STRIP_START": "start of strip", "STRIP_END": "end of strip"}
    return f"{what.get(anchor.kind, 'a frame of strip')} '{name}'{offset}"


def _target_name(anchor: Any, timeline: Timeline | None) -> str:
    """The name of an anchor's marker or strip: the last one known if it is lost."""
    record = read_record(anchor.record)
    try:
        if timeline is None:
            return record.name
        if anchor.kind == "MARKER":
            return find_marker(timeline, record).name
        if anchor.kind == "STRIP_FRAME":
            return find_content(timeline, record)[0].strip.name
        return find_edge_strip(timeline, record, is_end=anchor.kind == "STRIP_END").strip.name
    except LostAnchorError:
        return record.name


def _fresh_record(timeline: Timeline, anchor: Any) -> Record:
    record = read_record(anchor.record)
    if anchor.kind == "MARKER":
        return remember_marker(timeline, find_marker(timeline, record))
    if anchor.kind == "KEYFRAME":
        return refresh_keyframe(timeline, anchor, record)
    if anchor.kind == "STRIP_FRAME":
        time, frame = find_content(timeline, record)
        return remember_strip(timeline, time, frame, content_position(timeline, record, time, frame))
    return refresh_edge(timeline, record, is_end=anchor.kind == "STRIP_END")


def _checked_frames(value: Any, what: str) -> float:
    if not isinstance(value, Real) or math.isnan(value):
        raise CuesmithError(f"{what} must be a number of frames, not {value!r}.")
    if abs(float(value)) > MAX_FRAME:
        raise LimitError(
            f"{what} must lie within {MAX_FRAME:,} frames of zero, where Blender's timeline ends."
        )
    return float(value)


def _visible_time(timeline: Timeline, strip: Strip) -> StripTime:
    if strip.id_data != timeline.scene:
        raise CuesmithError(f"Strip '{strip.name}' is not in scene '{timeline.scene.name}'.")
    time = timeline.time_of(strip)
    if not time.is_visible:
        raise CuesmithError(f"Strip '{strip.name}' is trimmed out of its meta strip.")
    return time


def _content_record(timeline: Timeline, target: StripFrameTarget) -> Record:
    time = _visible_time(timeline, target.strip)
    frame = _checked_frames(target.frame, "A frame")
    if not time.left <= frame < time.right:
        raise CuesmithError(
            f"Strip '{target.strip.name}' runs from frame {time.left} to {time.right - 1}, "
            f"so it shows nothing at frame {frame:g}."
        )
    if time.kind == "SOUND":
        return remember_strip(timeline, time, frame, time.position_at(frame))
    source_frame = time.source_frame(math.floor(frame))
    first_shown = time.frame_showing(source_frame)
    if first_shown is None:
        raise CuesmithError(f"Frame {frame:g} of strip '{target.strip.name}' cannot be traced to its source.")
    return remember_strip(timeline, time, first_shown, source_frame)


def _shot_change_record(timeline: Timeline, target: ShotChangeTarget) -> Record:
    time = _visible_time(timeline, target.strip)
    between_frames = target.source_frame - 0.5
    frame = time.frame_showing(between_frames)
    if frame is None:
        raise CuesmithError(
            f"Strip '{target.strip.name}' does not show frame {target.source_frame} of its movie."
        )
    return remember_strip(timeline, time, frame, between_frames)
