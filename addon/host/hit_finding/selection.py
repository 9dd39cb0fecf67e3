"""What the user has selected, as curves, keyframes and anchor targets."""

from collections.abc import Iterable, Iterator

import bpy

from ...engine.errors import CuesmithError
from .. import compat
from ..anchors import Target, Timeline, keyframe, strip_edge, strip_frame
from ..anchors.curves import Curve, channel_label, curves_of
from .adding import listed


def selected_objects(scene: bpy.types.Scene) -> list[bpy.types.Object]:
    """Those of the scene, of the window's scene, and of the scenes of selected scene strips."""
    shown = (strip.scene for strip in compat.selected_strips(scene) if strip.type == "SCENE")
    scenes = dict.fromkeys(filter(None, (scene, bpy.context.scene, *shown)))
    layers = (bpy.context.view_layer if each == bpy.context.scene else each.view_layers[0] for each in scenes)
    return list(dict.fromkeys(obj for layer in layers for obj in layer.objects.selected))


def _shown_curves(timeline: Timeline, owner: bpy.types.ID) -> list[Curve]:
    """As in the animation editors, a rig in Pose Mode shows only the curves of its selected bones."""
    curves = [curve for curve in curves_of(timeline, owner) if not curve.is_muted]
    if getattr(owner, "mode", "") != "POSE":
        return curves
    bones = tuple(bone.path_from_id() for bone in owner.pose.bones if compat.is_bone_selected(bone))
    return [curve for curve in curves if curve.data_path.startswith(bones)]


def selected_channels(scene: bpy.types.Scene) -> dict[str, tuple[bpy.types.ID, str, int]]:
    """The owner, data path and array index of each animated channel of the selection, by a name to show."""
    timeline = Timeline(scene)
    return {
        f"{obj.name}: {channel_label(curve.data_path, curve.array_index)}": (
            obj,
            curve.data_path,
            curve.array_index,
        )
        for obj in selected_objects(scene)
        for curve in _shown_curves(timeline, obj)
    }


def selected_keys(
    timeline: Timeline, objects: Iterable[bpy.types.ID] | None = None
) -> list[tuple[bpy.types.ID, Curve, list[int]]]:
    """Each curve with selected keys, and their indices. The most varied curves come first."""
    found = list(
        _selected_keys(timeline, selected_objects(timeline.scene) if objects is None else listed(objects))
    )
    if not found:
        raise CuesmithError(
            "No keyframe is selected. Select an animated object, then its keys in the Timeline."
        )
    return sorted(found, key=lambda entry: -entry[1].variety)


def _selected_keys(
    timeline: Timeline, objects: Iterable[bpy.types.ID]
) -> Iterator[tuple[bpy.types.ID, Curve, list[int]]]:
    for owner in objects:
        if not isinstance(owner, bpy.types.ID):
            raise CuesmithError(f"Expected an object, not {owner!r}.")
        for curve in _shown_curves(timeline, owner):
            keys = sorted(curve.fcurve.keyframe_points, key=lambda key: key.co.x)
            if indices := [index for index, key in enumerate(keys) if key.select_control_point]:
                yield owner, curve, indices


def selected_target(scene: bpy.types.Scene, kind: str) -> Target:
    """The target of this kind of anchor that the selection and the playhead stand for."""
    if kind == "FRAME":
        return scene.frame_current
    if kind == "MARKER":
        markers = [marker for marker in scene.timeline_markers if marker.select]
        if not markers:
            raise CuesmithError("Select a marker first.")
        return min(markers, key=lambda marker: abs(marker.frame - scene.frame_current))
    if kind == "KEYFRAME":
        return _nearest_selected_key(scene)
    strip = scene.sequence_editor and scene.sequence_editor.active_strip
    if strip is None:
        raise CuesmithError("Select a strip first.")
    if strip.cuesmith_cue:
        raise CuesmithError(f"'{strip.name}' is a cue's own strip. Select a strip of the picture.")
    if kind == "STRIP_FRAME":
        return strip_frame(strip, scene.frame_current)
    return strip_edge(strip, "end" if kind == "STRIP_END" else "start")


def _nearest_selected_key(scene: bpy.types.Scene) -> Target:
    keys = [
        (abs(frame - scene.frame_current), owner, curve, index)
        for owner, curve, indices in selected_keys(Timeline(scene))
        for index in indices
        if (frame := curve.scene_frame(curve.frame_at(index, 0), 0)) is not None
    ]
    if not keys:
        raise CuesmithError("None of the selected keyframes plays.")
    _, owner, curve, index = min(keys, key=lambda key: key[0])
    return keyframe(
        owner,
        curve.data_path,
        index,
        array_index=curve.array_index,
        action=curve.action,
        nla_strip=curve.nla_name,
    )
