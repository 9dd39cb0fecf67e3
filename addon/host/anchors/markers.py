"""Anchors on markers."""

from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.suggest import did_you_mean
from .index import SceneIndex
from .records import LostAnchorError, Record
from .tags import own_tag


def checked_marker(scene: bpy.types.Scene, marker: Any) -> bpy.types.TimelineMarker:
    """A marker of the scene, given itself or its name."""
    if isinstance(marker, str):
        return _marker_named(scene, marker)
    if marker not in scene.timeline_markers.values():
        raise CuesmithError(f"{marker!r} is not a marker of scene '{scene.name}'.")
    return marker


def _marker_named(scene: bpy.types.Scene, name: str) -> bpy.types.TimelineMarker:
    found = [marker for marker in scene.timeline_markers if marker.name == name]
    if not found:
        names = (marker.name for marker in scene.timeline_markers)
        raise CuesmithError(f"There is no marker named '{name}'.{did_you_mean(name, names)}")
    if len(found) > 1:
        frames = ", ".join(map(str, sorted(marker.frame for marker in found)))
        raise CuesmithError(
            f"{len(found)} markers are named '{name}', at frames {frames}. "
            "Rename one, or pick the marker itself."
        )
    return found[0]


def remember_marker(index: SceneIndex, marker: bpy.types.TimelineMarker) -> Record:
    return Record(tag=own_tag(marker, index.markers_by_tag), name=marker.name, frame=marker.frame)


def find_marker(index: SceneIndex, record: Record) -> bpy.types.TimelineMarker:
    found = index.markers_by_tag.get(record.tag)
    if not found:
        raise LostAnchorError(f"Marker '{record.name}' was deleted.")
    # Blender puts a duplicate at the head of the list, so the original is the last.
    return found[-1]
