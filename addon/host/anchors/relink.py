"""The likeliest stand-in for what a lost anchor was attached to."""

from typing import Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError
from .attach import checked_anchor, set_anchor
from .curves import channel_label, curves_of
from .keyframes import locate_keyframe, remembered_place
from .records import LostAnchorError, Record, read_record
from .scene_strips import scenes_with
from .targets import KeyframeTarget, Target, marker, strip_edge, strip_frame
from .timeline import Timeline

_NEAR_SECONDS = 1.0


class Offer(NamedTuple):
    target: Target
    text: str


def relink_offer(timeline: Timeline, anchor: Any) -> Offer | None:
    """A namesake of the lost target, or one in its place, or else the frame where it was last seen."""
    try:
        record = read_record(anchor.record)
    except LostAnchorError:
        return None
    if anchor.kind == "MARKER":
        offer = _marker_offer(timeline, record)
    elif anchor.kind == "KEYFRAME":
        offer = _keyframe_offer(timeline, anchor.owner, record)
    elif anchor.kind == "STRIP_FRAME":
        offer = _content_offer(timeline, record)
    else:
        offer = _edge_offer(timeline, record, "end" if anchor.kind == "STRIP_END" else "start")
    return offer or Offer(record.frame, f"frame {record.frame:.7g}")


def relink_anchor(anchor: Any) -> str:
    """Attach a lost anchor to its likeliest stand-in, keeping its offset. Returns that in words."""
    timeline = Timeline(checked_anchor(anchor).id_data)
    if not _is_lost(timeline, anchor):
        raise CuesmithError("The anchor is not lost.")
    offer = relink_offer(timeline, anchor)
    if offer is None:
        raise CuesmithError("Nothing is known of what the anchor was attached to. Attach it anew.")
    offset_frames = anchor.offset_frames
    set_anchor(timeline.scene, anchor, offer.target, timeline=timeline)
    anchor.offset_frames += offset_frames
    return offer.text


def _is_lost(timeline: Timeline, anchor: Any) -> bool:
    try:
        timeline.frame_of(anchor)
    except LostAnchorError:
        return True
    return False


def _marker_offer(timeline: Timeline, record: Record) -> Offer | None:
    markers = timeline.scene.timeline_markers
    found = [each for each in markers if each.name == record.name or each.frame == record.frame]
    if not found:
        return None
    best = min(found, key=lambda each: (each.name != record.name, abs(each.frame - record.frame)))
    return Offer(marker(best), f"marker '{best.name}' at {best.frame}")


def _edge_offer(timeline: Timeline, record: Record, edge: str) -> Offer | None:
    ranked = []
    for strip in timeline.strips:
        if not strip.cuesmith_cue and (time := timeline.time_of(strip)).is_visible:
            distance = abs((time.right if edge == "end" else time.left) - record.frame)
            if strip.name == record.name or distance <= _NEAR_SECONDS * timeline.frames_per_second:
                ranked.append(((strip.name != record.name, strip.type == "SOUND", distance), strip))
    if not ranked:
        return None
    strip = min(ranked, key=lambda pair: pair[0])[1]
    return Offer(strip_edge(strip, edge), f"{edge} of '{strip.name}'")


def _content_offer(timeline: Timeline, record: Record) -> Offer | None:
    """The same source frame in a strip of the same name, or the nearest one that it still shows."""
    strip = next((strip for strip in timeline.strips if strip.name == record.name), None)
    if strip is None or not (time := timeline.time_of(strip)).is_visible:
        return None
    position = record.position * (timeline.frames_per_second if time.kind == "SOUND" else 1)
    frame = round(min(max(time.frame_at(position), time.left), time.right - 1))
    return Offer(strip_frame(strip, frame), f"'{strip.name}' at frame {frame}")


def _keyframe_offer(timeline: Timeline, owner: bpy.types.ID | None, record: Record) -> Offer | None:
    """The nearest key of the same channel, on the same object or on one that has taken its name."""
    if owner is None or not scenes_with(timeline, owner):
        namesakes = (
            obj for obj in bpy.data.objects if obj.name.partition(".")[0] == record.name.partition(".")[0]
        )
        owner = next((obj for obj in namesakes if scenes_with(timeline, obj)), None)
    channel = record.data_path, record.array_index
    curves = [] if owner is None else curves_of(timeline, owner)
    curve = next((curve for curve in curves if (curve.data_path, curve.array_index) == channel), None)
    if owner is None or curve is None or not curve.keys:
        return None
    action_frame = record.key_frames[remembered_place(record)]
    key_index = min(range(len(curve.keys)), key=lambda index: abs(curve.keys[index][0] - action_frame))
    target = KeyframeTarget(
        owner, curve.data_path, key_index, curve.array_index, curve.action, curve.nla_name
    )
    try:
        locate_keyframe(timeline, target)
    except CuesmithError:
        return None
    return Offer(target, f"key {key_index + 1} of '{owner.name}' {channel_label(*channel)}")
