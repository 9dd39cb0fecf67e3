"""Anchors on keyframes."""

from typing import Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError
from ...engine.suggest import did_you_mean
from ...engine.timing.key_matching import find_key
from ..strip_time import StripTime
from .curve_identity import find_curves, sibling_digests
from .curves import Curve, channel_label, curves_of
from .index import SceneIndex
from .records import LostAnchorError, Record, read_record
from .scene_strips import frame_through, scenes_with, strips_showing
from .strips import in_step, remember_strip
from .targets import KeyframeTarget

_NEIGHBOURS = 24
"""Keys remembered on each side of the anchor's own."""


class _Found(NamedTuple):
    curve: Curve
    key_index: int
    phase: float
    scene_strip: StripTime | None
    frame: float


def keyframe_frame(index: SceneIndex, anchor: Any, record: Record) -> float:
    return _find(index, anchor, record).frame


def refresh_keyframe(index: SceneIndex, anchor: Any, record: Record) -> Record:
    found = _find(index, anchor, record)
    if anchor.action != found.curve.action:
        anchor.action = found.curve.action
    return _record(index, anchor.owner, found, record.repeat)


def describe_keyframe(index: SceneIndex | None, anchor: Any) -> str:
    record = read_record(anchor.record)
    key_index, data_path = record.key_index, record.data_path
    try:
        if index is not None:
            found = _find(index, anchor, record)
            key_index, data_path = found.key_index, found.curve.data_path
    except LostAnchorError:
        pass  # The last known place describes it best.
    name = record.name if anchor.owner is None else anchor.owner.name
    after = "after " if record.phase else ""
    return f"{after}key {key_index + 1} of '{name}' {channel_label(data_path, record.array_index)}"


def remember_keyframe(index: SceneIndex, target: KeyframeTarget) -> tuple[Record, bpy.types.Action]:
    found = locate_keyframe(index, target)
    return _record(index, target.owner, found, target.repeat), found.curve.action


def locate_keyframe(index: SceneIndex, target: KeyframeTarget) -> _Found:
    """Where a target is on the timeline. Writes nothing."""
    curve = _curve_of_target(index, target)
    count = len(curve.keys)
    what = f"'{target.owner.name}' {channel_label(curve.data_path, curve.array_index)}"
    if not isinstance(target.key_index, int) or not -count <= target.key_index < count:
        raise CuesmithError(f"{what} has {count} keyframes, so none has the index {target.key_index!r}.")
    key_index = target.key_index % count
    scene_frame = curve.scene_frame(curve.frame_at(key_index, target.phase), target.repeat)
    if scene_frame is None or target.repeat < 0:
        raise CuesmithError(f"Keyframe {key_index} of {what} does not play in repeat {target.repeat}.")
    scenes = scenes_with(index, target.owner)
    if target.scene_strip is None and index.scene in scenes:
        found = _Found(curve, key_index, target.phase, None, scene_frame)
    else:
        shown = _showings(index, scenes, scene_frame)
        times = [time for time in shown if target.scene_strip in (None, time.strip)]
        if not times:
            raise CuesmithError(
                f"No scene strip in '{index.scene.name}' shows keyframe {key_index} of {what}, "
                f"at frame {scene_frame:g} of its scene."
            )
        earliest = min(times, key=shown.__getitem__)
        found = _Found(curve, key_index, target.phase, earliest, shown[earliest])
    return found


def matching_curves(index: SceneIndex, target: KeyframeTarget) -> list[Curve]:
    """The curves that fit all that the target specifies: at least one."""
    owner = target.owner
    if owner.is_embedded_data:
        raise CuesmithError(f"Give the material, world or scene that holds '{owner.name}' instead.")
    every = curves_of(index, owner)
    curves = [
        curve
        for curve in every
        if curve.data_path == target.data_path
        and target.array_index in (None, curve.array_index)
        and target.action in (None, curve.action)
        and target.nla_strip in ("", curve.nla_name)
    ]
    if not curves:
        paths = {curve.data_path for curve in every}
        hint = (
            " with these options."
            if target.data_path in paths
            else f".{did_you_mean(target.data_path, paths)}"
        )
        raise CuesmithError(f"'{owner.name}' has no keyframes on '{target.data_path}'{hint}")
    return curves


def _curve_of_target(index: SceneIndex, target: KeyframeTarget) -> Curve:
    curves = matching_curves(index, target)
    first = curves[0]
    channels = [
        curve for curve in curves if (curve.action, curve.nla_strip) == (first.action, first.nla_strip)
    ]
    if len({tuple(frame for frame, _ in curve.keys) for curve in channels}) > 1:
        raise CuesmithError(
            f"The channels of '{target.owner.name}' {target.data_path} are keyed on different frames. "
            "Choose one with array_index."
        )
    return max(channels, key=lambda curve: curve.variety)


def _record(index: SceneIndex, owner: bpy.types.ID, found: _Found, repeat: int) -> Record:
    curve = found.curve
    indices = _remembered_indices(found.key_index, len(curve.keys))
    frames, values = zip(*(curve.keys[at] for at in indices), strict=True)
    strip = Record() if found.scene_strip is None else remember_strip(index, found.scene_strip, found.frame)
    return strip._replace(
        name=owner.name,
        frame=found.frame,
        data_path=curve.data_path,
        array_index=curve.array_index,
        key_frames=frames,
        key_values=values,
        key_index=found.key_index,
        key_count=len(curve.keys),
        keys_digest=curve.digest,
        phase=found.phase,
        repeat=repeat,
        nla_strip=curve.nla_name,
        scene_strip=strip.name,
        siblings=sibling_digests(curves_of(index, owner), curve),
    )


def _remembered_indices(key_index: int, count: int) -> tuple[int, ...]:
    near = range(max(0, key_index - _NEIGHBOURS), min(count, key_index + _NEIGHBOURS + 1))
    return tuple(sorted({0, *near, count - 1}))


def remembered_place(record: Record) -> int:
    """Where the anchor's own key stands among the remembered ones."""
    return _remembered_indices(record.key_index, record.key_count).index(record.key_index)


def _find(index: SceneIndex, anchor: Any, record: Record) -> _Found:
    owner = anchor.owner
    scenes = [] if owner is None else scenes_with(index, owner)
    if not scenes:
        raise LostAnchorError(f"'{record.name}' was deleted.")
    curves = find_curves(curves_of(index, owner), anchor.action, record)
    if not curves:
        raise LostAnchorError(f"The animation of {_channel(owner, record)} was removed.")
    key_index, phase = _find_key(curves[0], owner, record)
    curve, scene_frame = _find_playing(curves, curves[0].frame_at(key_index, phase), owner, record)
    if not record.tag and index.scene in scenes:
        return _Found(curve, key_index, phase, None, scene_frame)
    time, frame = _find_showing(index, _showings(index, scenes, scene_frame), owner, record)
    return _Found(curve, key_index, phase, time, frame)


def _find_key(curve: Curve, owner: bpy.types.ID, record: Record) -> tuple[int, float]:
    if curve.digest == record.keys_digest:
        return record.key_index, record.phase
    before = tuple(zip(record.key_frames, record.key_values, strict=True))
    indices = _remembered_indices(record.key_index, record.key_count)
    place = remembered_place(record)
    first = find_key(before, indices, place, curve.keys)
    last = find_key(before, indices, place + 1, curve.keys) if record.phase else first
    if first is None or last is None or last < first:
        raise LostAnchorError(f"Key {record.key_index + 1} of {_channel(owner, record)} was deleted.")
    if last <= first + 1:
        return first, record.phase
    # Keys were put in between, so the moment now lies in one of the shorter stretches.
    frames = [frame for frame, _ in curve.keys]
    moment = frames[first] + record.phase * (frames[last] - frames[first])
    at = max(at for at in range(first, last) if frames[at] <= moment)
    return at, (moment - frames[at]) / (frames[at + 1] - frames[at])


def _find_playing(
    curves: list[Curve], frame: float, owner: bpy.types.ID, record: Record
) -> tuple[Curve, float]:
    """Of the NLA strips that use the curve, the one that plays the key, and at which scene frame."""
    playing = [(curve, at) for curve in curves if (at := curve.scene_frame(frame, record.repeat)) is not None]
    if len(playing) > 1:
        playing = [pair for pair in playing if pair[0].nla_name == record.nla_strip] or playing
    if len(playing) > 1:
        playing = [pair for pair in playing if abs(pair[1] - record.frame) < 0.5] or playing
    if len(playing) != 1:
        cause = "plays in several NLA strips" if playing else "no longer plays"
        raise LostAnchorError(f"Key {record.key_index + 1} of {_channel(owner, record)} {cause}.")
    return playing[0]


def _showings(index: SceneIndex, scenes: list[bpy.types.Scene], scene_frame: float) -> dict[StripTime, float]:
    times = strips_showing(index, scenes)
    return {time: frame for time in times if (frame := frame_through(time, scene_frame)) is not None}


def _find_showing(
    index: SceneIndex, shown: dict[StripTime, float], owner: bpy.types.ID, record: Record
) -> tuple[StripTime, float]:
    tagged = index.strips_by_tag.get(record.tag, ())
    if record.tag and not tagged:
        raise LostAnchorError(f"Scene strip '{record.scene_strip}' was deleted.")
    # Another strip takes over if the key moved into it or their split was rolled, but not as a mere copy.
    times = [time for time in shown if time.strip in tagged] or [
        time
        for time, frame in shown.items()
        if not record.first_position <= time.position_at(frame) < record.last_position
        or any(in_step(time, index.time_of(strip)) for strip in tagged)
    ]
    if len(times) > 1:
        times = [time for time in times if time.strip.name == record.scene_strip] or times
    if len({shown[time] for time in times}) != 1:
        cause = "Several scene strips show" if times else "No scene strip shows"
        raise LostAnchorError(f"{cause} key {record.key_index + 1} of {_channel(owner, record)}.")
    return times[0], shown[times[0]]


def _channel(owner: bpy.types.ID, record: Record) -> str:
    return f"'{owner.name}' {channel_label(record.data_path, record.array_index)}"
