"""A hash that changes whenever an edit changes the picture during a cue, and not when the cue only moves."""

from collections.abc import Collection, Iterable
from functools import cache
from pathlib import Path
from typing import Any

import bpy

from ...engine.job import file_reference, job_hash
from .. import compat
from ..compat import Strip
from ..sounds import absolute_path
from ..strip_internals import retiming_keys
from ..strip_time import StripTime
from .stack import Stack, curves_by_strip, shown_strips, split_path

# What a strip is called, how the editor shows it, and where it is, which is noted apart.
_UNSEEN_PREFIXES = (
    *("rna_type", "name", "select", "show_", "lock", "color_tag", "is_active", "use_cache", "override_cache"),
    *("proxy", "use_proxy", "stereo_3d", "filepath", "directory", "channel", "volume"),
    *("frame_", "duration", "content_", "left_handle", "right_handle", "animation_offset"),
)
_LISTS = ("modifiers", "curves", "points")
_MAX_DEPTH = 6
_PROBED_IMAGES = 8
_TRANSFORM = ("location", "rotation_euler", "rotation_quaternion", "scale", "hide_render")


@cache
def _setting_names(kind: Any) -> tuple[list[str], list[str]]:
    """Of a type's settings, those that are one number or text, and the others."""
    single: list[str] = []
    compound: list[str] = []
    for item in kind.bl_rna.properties:
        if item.identifier.startswith(_UNSEEN_PREFIXES) or item.is_runtime:
            continue
        if item.type == "POINTER" or item.identifier in _LISTS:
            compound.append(item.identifier)
        elif item.type != "COLLECTION" and not item.is_readonly:
            is_compound = getattr(item, "is_array", False) or item.is_enum_flag
            (compound if is_compound else single).append(item.identifier)
    return single, compound


def _keys(curve: bpy.types.FCurve, origin: int) -> list[Any]:
    points = curve.keyframe_points
    keys = [
        [
            round(value, 3)
            for point in (key.handle_left, key.co, key.handle_right)
            for value in (point.x - origin, point.y)
        ]
        for key in points
    ]
    driver = curve.driver.expression if curve.driver else ""
    return [curve.array_index, keys, [key.interpolation for key in points], len(curve.modifiers), driver]


def image_paths(strip: Strip) -> list[Path]:
    folder = absolute_path(strip.directory, strip.id_data.library)
    return [folder / element.filename for element in strip.elements]


def _images(strip: Strip) -> list[Any]:
    paths = image_paths(strip)
    # Reading all of a long sequence would take minutes, so most of its files count by their sizes.
    sizes = [path.stat().st_size if path.exists() else 0 for path in paths]
    probed = [path for path, size in zip(paths, sizes, strict=True) if size]
    return [sizes, [file_reference(path)["digest"] for path in probed[:: -(-len(paths) // _PROBED_IMAGES)]]]


class _Noter:
    """Turns the strips of one scene into plain data, with frames counted from `origin`."""

    def __init__(
        self, scene: bpy.types.Scene, origin: int, curves: dict[str, Any], open_ones: set[Any]
    ) -> None:
        self._scene, self._origin, self._curves = scene, origin, curves
        self._open = open_ones
        """Strips and scenes being noted, which may refer to each other in a ring."""
        self._movie_digests: dict[str, str] = {}

    def strip(self, strip: Strip, span: tuple[int, int] | None = None) -> Any:
        """`span` is the part of the strip that matters, where the rest has no bearing on it."""
        if strip in self._open:
            return None
        self._open.add(strip)
        curves = self._curves.get(bpy.utils.escape_identifier(strip.name), [])
        keyed = [split_path(curve)[1] for curve in curves]
        frames = span or (compat.left_frame(strip), compat.right_frame(strip))
        noted = [
            strip.type,
            [frame - self._origin for frame in frames],
            self._settings(strip, keyed),
            [[path, _keys(curve, self._origin)] for path, curve in zip(keyed, curves, strict=True)],
            self._content(strip, frames),
        ]
        self._open.remove(strip)
        return noted

    def _content(self, strip: Strip, frames: Iterable[int]) -> list[Any]:
        noted: list[Any] = [getattr(strip, compat.CONTENT_DURATION)]
        if len(getattr(strip, "retiming_keys", ())) > 1:
            noted += [compat.content_start(strip) - self._origin, retiming_keys(strip)]
        if strip.type == "META":
            offset = compat.content_start(strip) - self._origin
            return [*noted, offset, *map(self.strip, shown_strips(strip))]
        time = StripTime(self._scene, strip, {})
        if not time.is_still:
            noted += [round(time.position_at(frame), 3) for frame in frames]
        if strip.type == "IMAGE":
            return [*noted[time.is_still :], _images(strip)]
        if strip.type == "MOVIE":
            if strip.filepath not in self._movie_digests:
                path = absolute_path(strip.filepath, self._scene.library)
                self._movie_digests[strip.filepath] = file_reference(path)["digest"]
            return [*noted, self._movie_digests[strip.filepath]]
        return [*noted, self._other_scene(strip)] if strip.type == "SCENE" else noted

    def _settings(self, data: Any, keyed: Collection[str], path: str = "", depth: int = 0) -> list[Any]:
        # The value of a keyed setting follows the playhead, so only its keys count.
        single, compound = _setting_names(data.__class__)
        if keyed:
            single, compound = (
                [name for name in names if path + name not in keyed] for names in (single, compound)
            )
        values = [getattr(data, name) for name in single]
        return values + [self._value(getattr(data, name), keyed, path + name, depth) for name in compound]

    def _value(self, value: Any, keyed: Collection[str], path: str, depth: int) -> Any:
        if value is None or isinstance(value, int | float | str):
            return value
        if isinstance(value, bpy.types.ID):
            return value.name_full
        if isinstance(value, compat.STRIP_TYPE):
            return self.strip(value)
        if depth > _MAX_DEPTH:
            return None
        if isinstance(value, bpy.types.bpy_struct):
            return self._settings(value, keyed, f"{path}.", depth + 1)
        if isinstance(value, bpy.types.bpy_prop_collection):
            names = (bpy.utils.escape_identifier(getattr(item, "name", "")) for item in value)
            return [
                self._value(item, keyed, f'{path}["{name}"]', depth)
                for name, item in zip(names, value, strict=True)
            ]
        return (
            sorted(value)
            if isinstance(value, set)
            else [self._value(item, keyed, path, depth) for item in value]
        )

    def _other_scene(self, strip: Strip) -> Any:
        scene = strip.scene
        if scene is None or scene in self._open:
            return None
        self._open.add(scene)
        noted: list[Any] = [scene.frame_start]
        if strip.scene_input != "SEQUENCER":
            noted += [getattr(scene.camera, "name", ""), scene.render.engine, *map(_object, scene.objects)]
        elif scene.sequence_editor:
            noter = _Noter(scene, 0, curves_by_strip(scene), self._open)
            noted += map(noter.strip, shown_strips(scene.sequence_editor))
        self._open.remove(scene)
        return noted


def _object(obj: bpy.types.Object) -> list[Any]:
    """Where an object is and how it is keyed. To follow meshes and materials too would be too slow."""
    curves = [*compat.active_fcurves(obj), *getattr(obj.animation_data, "drivers", ())]
    keyed = {curve.data_path for curve in curves}
    values = (getattr(obj, name) for name in _TRANSFORM if name not in keyed)
    places = [value if isinstance(value, bool) else list(value) for value in values]
    return [obj.name, places, [[curve.data_path, _keys(curve, 0)] for curve in curves]]


def fingerprint(stack: Stack) -> str:
    noter = _Noter(stack.scene, stack.first, stack.curves, set())
    return job_hash(
        [
            noter.strip(strip, (left, right) if strip.type in ("MOVIE", "IMAGE") else None)
            for strip, left, right in stack.spans
        ]
    )
