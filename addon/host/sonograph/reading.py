"""A cue's stored settings, as the engine takes them."""

from typing import Any

from ...engine.errors import CuesmithError
from ...engine.job import file_reference
from ...engine.sonograph.settings import (
    CHOICES,
    LAYER_FIELDS,
    SCALE_FIELDS,
    ScaleSettings,
    Settings,
    Trajectory,
)
from ..animation import property_curve
from ..sounds import absolute_path
from ..tempo import typed_value
from ..timing import CueTiming
from .images import image_reference


def _plain_names(group: Any) -> tuple[str, ...]:
    return tuple(
        name for name, default in group._field_defaults.items() if isinstance(default, int | float | str)
    )


PLAIN_NAMES = {group: _plain_names(group) for group in (Settings, ScaleSettings, Trajectory)}
"""The settings that are one number, switch, choice or text."""


def plain_values(stored: Any, group: Any) -> dict[str, Any]:
    values = {}
    for name in PLAIN_NAMES[group]:
        value = getattr(stored, name)
        values[name] = (
            typed_value(value) if isinstance(value, float) else value.lower() if name in CHOICES else value
        )
    return values


def names_in_use(sonograph: Any) -> list[str]:
    """The scales and images that the other settings bring into play."""
    if sonograph.method == "TRAJECTORIES":
        return []
    has_fm_scale = sonograph.modulator.kind != "NONE" and sonograph.fm_own_scale
    in_use = {
        "picture": sonograph.method == "IMAGE",
        "second_scale": sonograph.glide != "NONE",
        "frequency_control": sonograph.glide == "IMAGE",
        "time_warp": sonograph.warp == "IMAGE",
        "pan": sonograph.stereo == "IMAGE",
        "fm_scale": has_fm_scale,
        "fm_second_scale": has_fm_scale and sonograph.fm_glide != "NONE",
        "fm_frequency_control": has_fm_scale and sonograph.fm_glide == "IMAGE",
    }
    return [name for name in (*SCALE_FIELDS, *LAYER_FIELDS) if in_use.get(name, True)]


def read_scale(scale: Any) -> dict[str, Any]:
    values = plain_values(scale, ScaleSettings)
    has_file = scale.kind == "SCALA" and scale.file
    return values | {
        "file": file_reference(absolute_path(scale.file, scale.id_data.library)) if has_file else None
    }


def _layer(layer: Any) -> dict[str, Any] | None:
    if layer.kind == "FORMULA":
        return {"formula": layer.formula}
    if layer.kind == "NONE" or layer.image is None:
        return None
    return {"file": image_reference(layer.image), "intensity": layer.intensity.lower()}


def _trajectory(trajectory: Any, timing: CueTiming) -> dict[str, Any]:
    values = plain_values(trajectory, Trajectory)
    if trajectory.motion == "KEYFRAMES":
        x, y = (property_curve(trajectory, "position", timing, index=index) for index in (0, 1))
        return values | {"x": x, "y": y}
    if not trajectory.points:
        raise CuesmithError(f"Trajectory '{trajectory.name}' has no path yet. Draw one.")
    return values | {"path": [[round(value, 5) for value in point.position] for point in trajectory.points]}


def read_stored(sonograph: Any, timing: CueTiming) -> dict[str, Any]:
    """All of a job's source that the cue holds itself."""
    source = plain_values(sonograph, Settings)
    for name in names_in_use(sonograph):
        source[name] = (read_scale if name in SCALE_FIELDS else _layer)(getattr(sonograph, name))
    if sonograph.method == "TRAJECTORIES":
        source["trajectories"] = [
            _trajectory(item, timing) for item in sonograph.trajectories if not item.mute
        ]
    return source
