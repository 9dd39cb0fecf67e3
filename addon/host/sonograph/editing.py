"""Adding sonographs, and changing their settings and trajectories. A refused value changes nothing."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import bpy

from ...engine.errors import CuesmithError, LimitError
from ...engine.sonograph.presets import preset_values
from ...engine.sonograph.settings import (
    CHOICES,
    LAYER_FIELDS,
    MAX_TRAJECTORIES,
    SCALE_FIELDS,
    ScaleSettings,
    Settings,
    Trajectory,
    check_values,
    switches_for,
    with_implied_kind,
)
from ..anchors import Target
from ..cues import active_cue, add_cue, find_cue, remove_cue
from ..items import active_item, find_item, remove_item, unique_name
from ..migrations import open_for_writing
from ..properties.cue import NOTE_SOURCES
from ..values import checked_text, checked_whole
from .images import load_image, new_paint_image
from .reading import PLAIN_NAMES, read_scale

MAX_PATH_POINTS = 4096
_CHANNELS = 128
_LIST_FIELDS = (
    "frequencies",
    "partials",
    "chords",
    "fm_indices",
    "waveform_harmonics",
    "fm_waveform_harmonics",
)


def sonograph_of(scene: bpy.types.Scene, cue: Any) -> Any:
    """The stored settings of a sonograph cue, given itself or its name."""
    cue = find_cue(scene, cue)
    if cue.source != "SONOGRAPH":
        raise CuesmithError(f"Cue '{cue.name}' is not a sonograph.")
    return cue.sonograph


def _as_stored(name: str, value: Any) -> Any:
    if name in _LIST_FIELDS and isinstance(value, Iterable) and not isinstance(value, str):
        return " ".join(map(str, value))
    return str(value).lower() if name in CHOICES else value


def _checked(values: Mapping[str, Any], group: Any, *, also: Sequence[str] = ()) -> dict[str, Any]:
    values = {name: _as_stored(name, value) for name, value in values.items()}
    check_values(values, group)
    for name in values.keys() - {*PLAIN_NAMES[group], *also}:
        raise CuesmithError(f"'{name}' comes from the cue, and cannot be set here.")
    return values


def _store(stored: Any, values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        if isinstance(value, dict):
            _store(getattr(stored, name), value)
        else:
            setattr(stored, name, value.upper() if name in CHOICES else value)


def _scale_values(value: Any) -> dict[str, Any]:
    values = _checked(value if isinstance(value, Mapping) else {"kind": value}, ScaleSettings, also=["file"])
    return with_implied_kind(values | ({"file": str(values["file"] or "")} if "file" in values else {}))


def _layer_values(value: Any) -> dict[str, Any]:
    if value is None:
        return {"kind": "none"}
    values = dict(value) if isinstance(value, Mapping) else {"image": value}
    if values.keys() == {"formula"}:
        return {"kind": "formula", "formula": str(values["formula"])}
    if values.keys() - {"intensity"} != {"image"}:
        raise CuesmithError("An image's settings are 'formula' alone, or 'image' and perhaps 'intensity'.")
    image = values.pop("image")
    return _checked(values, Settings) | {"kind": "image", "image": load_image(image)}


def _cue_values(scene: bpy.types.Scene, settings: dict[str, Any]) -> dict[str, Any]:
    """Take out the settings that exist only in Blender."""
    values: dict[str, Any] = {}
    if "top_channel" in settings:
        values["top_channel"] = checked_whole(settings.pop("top_channel"), "'top_channel'", 0, _CHANNELS)
    if "harmony_cue" in settings:
        cue = find_cue(scene, settings.pop("harmony_cue"))
        if cue.source not in NOTE_SOURCES:
            raise CuesmithError(f"Cue '{cue.name}' has no notes to take the harmony from.")
        values |= {"harmony": "cue", "harmony_cue_uid": cue.uid}
    return values


def _apply_preset(scene: bpy.types.Scene, cue: Any, values: dict[str, Any]) -> None:
    sonograph = sonograph_of(scene, cue)
    # What the user has drawn, painted or tied to another cue stays.
    trajectories, keeps_cue = values.pop("trajectories", ()), sonograph.harmony == "CUE"
    for name in (*PLAIN_NAMES[Settings], *SCALE_FIELDS):
        if name in SCALE_FIELDS:
            for part in ScaleSettings._fields:
                getattr(sonograph, name).property_unset(part)
        elif name != "intensity":
            sonograph.property_unset(name)
    _store(sonograph, values | {"modulator": {"kind": "none"}} | ({"harmony": "cue"} if keeps_cue else {}))
    for trajectory in () if sonograph.trajectories else trajectories:
        add_trajectory(scene, cue, **trajectory)


def set_sonograph(scene: bpy.types.Scene, cue: Any, *, preset: str | None = None, **settings: Any) -> None:
    """Change a sonograph's settings, after those of `preset`. docs/sonographs.md lists them.

    A scale is a kind or a dictionary. An image is a path, an Image, {"formula": text} or None.
    """
    open_for_writing(scene)
    sonograph = sonograph_of(scene, cue)
    values = _cue_values(scene, settings)
    settings = _checked(settings, Settings, also=(*SCALE_FIELDS, *LAYER_FIELDS))
    is_still = settings.get("picture") is not None or sonograph.method == "IMAGE"
    from_preset = None if preset is None else preset_values(str(preset), is_still=is_still)
    scales = {name: _scale_values(settings.pop(name)) for name in SCALE_FIELDS if name in settings}
    layers = {name: _layer_values(settings.pop(name)) for name in LAYER_FIELDS if name in settings}
    if from_preset is not None:
        _apply_preset(scene, cue, from_preset)
    given = [*scales, *settings, *(name for name, layer in layers.items() if layer["kind"] != "none")]
    switches = {"method": "image"} if "picture" in given else {}
    for name in given:
        switches |= switches_for(name, lambda key: str(getattr(sonograph, key)).lower())
    # Turning a glide on copies the first scale into the second, so the order matters.
    _store(sonograph, {name: scales.pop(name) for name in ("scale", "fm_scale") if name in scales})
    _store(sonograph, switches | settings | values)
    _store(sonograph, scales | layers)


def add_sonograph(
    scene: bpy.types.Scene, name: str, *, start: Target, end: Target, bpm: float = 120.0, **settings: Any
) -> Any:
    """Add a sonograph cue with the settings of `set_sonograph`. Without `picture` it reads the edit."""
    cue = add_cue(scene, name, start=start, end=end, bpm=bpm, source="SONOGRAPH")
    try:
        set_sonograph(scene, cue, **settings)
    except BaseException:
        remove_cue(scene, cue)
        raise
    return cue


def image_to_paint(cue: Any, layer_name: str) -> bpy.types.Image:
    """Put a layer's image to use. If it has none, it gets a new one that fits the scale."""
    from ...engine.sonograph.scales import build_scale

    layer = getattr(cue.sonograph, layer_name)
    if layer.image is None:
        rows = build_scale(ScaleSettings(**read_scale(cue.sonograph.scale))).rows
        layer.image = new_paint_image(f"{cue.name} {layer_name.replace('_', ' ')}", layer_name, rows)
    layer.kind = "IMAGE"
    return layer.image


def active_trajectory(scene: bpy.types.Scene) -> Any | None:
    cue = active_cue(scene)
    return cue and active_item(cue.sonograph.trajectories, cue.sonograph.active_trajectory_index)


def _checked_path(path: Iterable[Sequence[float]]) -> list[tuple[float, float]]:
    try:
        points = [(float(x), float(y)) for x, y in path]
    except (TypeError, ValueError):
        points = []
    if not points or not all(math.isfinite(x + y) for x, y in points):
        raise CuesmithError("A path is a list of (x, y) points, from (0, 0) at the lower left to (1, 1).")
    if len(points) > MAX_PATH_POINTS:
        raise LimitError(f"A path has at most {MAX_PATH_POINTS:,} points.")
    return points


def set_path(trajectory: Any, path: Iterable[Sequence[float]]) -> None:
    points = _checked_path(path)
    trajectory.points.clear()
    for point in points:
        trajectory.points.add().position = point
    trajectory.motion = "DRAWN"


def add_trajectory(
    scene: bpy.types.Scene,
    cue: Any,
    name: str = "Mobile",
    *,
    path: Iterable[Sequence[float]] | None = None,
    **settings: Any,
) -> Any:
    """Add a trajectory, and make the cue play its trajectories. Without `path`, keyframe its `position`."""
    open_for_writing(scene)
    sonograph = sonograph_of(scene, cue)
    if len(sonograph.trajectories) >= MAX_TRAJECTORIES:
        raise LimitError(f"A sonograph has at most {MAX_TRAJECTORIES} trajectories.")
    settings, points = _checked(settings, Trajectory), None if path is None else _checked_path(path)
    name = unique_name(checked_text(name, "A trajectory's name"), sonograph.trajectories)
    trajectory = sonograph.trajectories.add()
    _store(trajectory, settings | {"name": name})
    if points:
        set_path(trajectory, points)
    sonograph.method, sonograph.active_trajectory_index = "TRAJECTORIES", len(sonograph.trajectories) - 1
    return trajectory


def remove_trajectory(scene: bpy.types.Scene, cue: Any, trajectory: Any) -> None:
    """Remove a trajectory, given itself or its name, with its keyframes."""
    open_for_writing(scene)
    sonograph = sonograph_of(scene, cue)
    trajectory = find_item(sonograph.trajectories, trajectory, "trajectory")
    index = list(sonograph.trajectories).index(trajectory)
    remove_item(sonograph, "trajectories", index, active_name="active_trajectory_index")
