"""A hash that changes whenever an edit changes the picture during a cue, and not when the cue only moves."""

from functools import lru_cache
from operator import attrgetter
from typing import Any

import bpy

from ...engine.job import file_reference, job_hash
from .. import compat
from ..compat import Strip
from ..sounds import absolute_path
from ..strip_internals import retiming_keys
from ..strip_time import StripTime
from .stack import Stack, curves_by_strip, image_paths, shown_strips, split_path

# What a strip is called, how the editor shows it, and where it is, which is noted apart.
_UNSEEN_PREFIXES = (
    *("rna_type", "name", "select", "show_", "lock", "color_tag", "is_active", "use_cache", "override_cache"),
    *("proxy", "use_proxy", "stereo_3d", "filepath", "directory", "channel", "volume"),
    *("frame_", "duration", "content_", "left_handle", "right_handle", "animation_offset"),
)
_LISTS = ("modifiers", "curves", "points")
_PARTS = ("transform", "crop")
"""Groups of settings that every picture strip has, and that are read along with its own."""
_MAX_DEPTH = 6
_PROBED_IMAGES = 8
_TRANSFORM = ("location", "rotation_euler", "rotation_quaternion", "scale", "hide_render")


def _setting_names(rna: Any, path: str = "") -> tuple[list[str], list[str]]:
    """Of a type's settings, the paths of those that are one number or text, and of the others."""
    single: list[str] = []
    compound: list[str] = []
    for item in rna.properties:
        name = item.identifier
        if name.startswith(_UNSEEN_PREFIXES) or item.is_runtime:
            continue
        if name == "colorspace_settings":
            single.append(f"{path}{name}.name")
        elif name in _PARTS:
            more_single, more_compound = _setting_names(item.fixed_type, f"{path}{name}.")
            single, compound = single + more_single, compound + more_compound
        elif item.type == "POINTER" or name in _LISTS:
            compound.append(path + name)
        elif item.type != "COLLECTION" and not item.is_readonly:
            is_compound = getattr(item, "is_array", False) or item.is_enum_flag
            (compound if is_compound else single).append(path + name)
    return single, compound


@lru_cache(maxsize=1024)
def _getters(kind: Any, keyed: tuple[str, ...]) -> tuple[Any, list[tuple[str, Any]]]:
    """One getter for all the single settings of a type, and one for each of the others, with its path."""
    # The value of a keyed setting follows the playhead, so only its keys count.
    single, compound = (
        [name for name in names if name not in keyed] for names in _setting_names(kind.bl_rna)
    )
    return attrgetter(*single) if single else lambda data: (), [(name, attrgetter(name)) for name in compound]


_digest = lru_cache(maxsize=4096)(job_hash)
"""Most strips of an edit have the same settings, which need be turned into text only once."""


def _paths_within(paths: tuple[str, ...], start: str) -> tuple[str, ...]:
    return tuple(path.removeprefix(start).removeprefix(".") for path in paths if path.startswith(start))


def _paths_of_item(paths: tuple[str, ...], item: Any) -> tuple[str, ...]:
    return _paths_within(paths, f'["{bpy.utils.escape_identifier(getattr(item, "name", ""))}"]')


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
        curves = self._curves.get(bpy.utils.escape_identifier(strip.name), ()) if self._curves else ()
        keyed = tuple(split_path(curve)[1] for curve in curves) if curves else ()
        left, right = span or (compat.left_frame(strip), compat.right_frame(strip))
        noted = [left - self._origin, right - self._origin, *self._settings(strip, keyed)]
        noted += self._content(strip, left, right)
        if curves:
            noted += ([path, _keys(curve, self._origin)] for path, curve in zip(keyed, curves, strict=True))
        self._open.remove(strip)
        return noted

    def _content(self, strip: Strip, left: int, right: int) -> list[Any]:
        kind = strip.type
        noted: list[Any] = [kind]
        if len(getattr(strip, "retiming_keys", ())) > 1:
            noted += [compat.content_start(strip) - self._origin, retiming_keys(strip)]
        if kind == "META":
            noted += [compat.content_start(strip) - self._origin, getattr(strip, compat.CONTENT_DURATION)]
            return [*noted, *map(self.strip, shown_strips(strip))]
        time = StripTime(self._scene, strip, {})
        if not time.is_still:
            # In thousandths of a frame. Past the end of its content a strip holds the last frame.
            noted += [round(time.position_at(left) * 1000), round(time.position_at(right) * 1000)]
            noted.append(getattr(strip, compat.CONTENT_DURATION))
        if kind == "IMAGE":
            noted.append(_images(strip))
        elif kind == "MOVIE":
            noted.append(self._movie_digest(strip.filepath))
        elif kind == "SCENE":
            noted.append(self._other_scene(strip))
        return noted

    def _movie_digest(self, filepath: str) -> str:
        if filepath not in self._movie_digests:
            path = absolute_path(filepath, self._scene.library)
            self._movie_digests[filepath] = file_reference(path)["digest"]
        return self._movie_digests[filepath]

    def _settings(self, data: Any, keyed: tuple[str, ...], depth: int = 0) -> list[Any]:
        """`keyed` are paths from `data` on."""
        get_single, compound = _getters(data.__class__, keyed)
        noted = [_digest(get_single(data))]
        for name, get in compound:
            noted.append(self._value(get(data), keyed and _paths_within(keyed, name), depth))
        return noted

    def _value(self, value: Any, keyed: tuple[str, ...], depth: int) -> Any:
        if isinstance(value, bpy.types.bpy_prop_collection):
            return [
                self._value(item, keyed and _paths_of_item(keyed, item), depth) for item in value.values()
            ]
        if isinstance(value, bpy.types.bpy_prop_array):
            return value[:]
        if value is None or isinstance(value, int | float | str):
            return value
        if isinstance(value, bpy.types.ID):
            return value.name_full
        if isinstance(value, compat.STRIP_TYPE):
            return self.strip(value)
        if isinstance(value, bpy.types.bpy_struct):
            return self._settings(value, keyed, depth + 1) if depth <= _MAX_DEPTH else None
        return sorted(value) if isinstance(value, set) else [self._value(item, (), depth) for item in value]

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
