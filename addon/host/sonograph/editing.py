"""Adding sonographs, and changing their settings. A refused value changes nothing."""

from collections.abc import Mapping
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.sonograph.presets import preset_values
from ...engine.sonograph.settings import (
    LAYER_FIELDS,
    SCALE_FIELDS,
    ScaleSettings,
    Settings,
    switches_for,
    with_implied_kind,
)
from ..anchors import Target
from ..cues import add_cue, find_cue, remove_cue
from ..migrations import open_for_writing
from ..properties.cue import NOTE_SOURCES
from ..values import checked_whole
from .images import load_image, new_paint_image
from .reading import PLAIN_NAMES, read_scale
from .storing import checked_settings, sonograph_of, store
from .trajectories import add_trajectory

_CHANNELS = 128


def _scale_values(value: Any) -> dict[str, Any]:
    values = checked_settings(
        value if isinstance(value, Mapping) else {"kind": value}, ScaleSettings, also=["file"]
    )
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
    return checked_settings(values, Settings) | {"kind": "image", "image": load_image(image)}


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
    store(sonograph, values | {"modulator": {"kind": "none"}} | ({"harmony": "cue"} if keeps_cue else {}))
    for trajectory in () if sonograph.trajectories else trajectories:
        add_trajectory(scene, cue, **trajectory)


def set_sonograph(scene: bpy.types.Scene, cue: Any, *, preset: str | None = None, **settings: Any) -> None:
    """Change a sonograph's settings, after those of `preset`. docs/sonographs.md lists them.

    A scale is a kind or a dictionary. An image is a path, an Image, {"formula": text} or None.
    """
    open_for_writing(scene)
    sonograph = sonograph_of(scene, cue)
    values = _cue_values(scene, settings)
    settings = checked_settings(settings, Settings, also=(*SCALE_FIELDS, *LAYER_FIELDS))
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
    store(sonograph, {name: scales.pop(name) for name in ("scale", "fm_scale") if name in scales})
    store(sonograph, switches | settings | values)
    store(sonograph, scales | layers)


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
