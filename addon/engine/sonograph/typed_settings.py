"""Settings typed as NAME=VALUE, as the command line takes them."""

import re
from typing import Any

from ..errors import CuesmithError
from ..job import file_reference
from ..text import parse_number, plain_text
from .lists import parse_numbers
from .settings import (
    CHOICES,
    LAYER_FIELDS,
    SCALE_FIELDS,
    ScaleSettings,
    Settings,
    Trajectory,
    check_values,
    switches_for,
    with_implied_kind,
)

_SWITCHES = {
    "true": True,
    "yes": True,
    "on": True,
    "1": True,
    "false": False,
    "no": False,
    "off": False,
    "0": False,
}
_TRAJECTORY = re.compile(r"trajectory([1-9]|1[0-6])")


def _typed_value(name: str, text: str, group: Any) -> Any:
    if name not in group._fields:
        check_values({name: text}, group)
    default, word = group._field_defaults[name], plain_text(text).strip().lower()
    if name == "file":
        return file_reference(text)
    if name == "path":
        numbers = parse_numbers(text, "Path")
        if len(numbers) % 2:
            raise CuesmithError("A path is pairs of numbers: x y x y and so on.")
        return list(zip(numbers[::2], numbers[1::2], strict=True))
    if name in CHOICES:
        return word.replace("-", "_").replace("color", "colour")
    if isinstance(default, str):
        return text
    if isinstance(default, bool):
        if word not in _SWITCHES:
            raise CuesmithError(f"'{name}' is on or off, not '{text}'.")
        return _SWITCHES[word]
    if not isinstance(default, int | float):
        raise CuesmithError(f"'{name}' cannot be set on the command line.")
    number = parse_number(text, f"'{name}'")
    return int(number) if isinstance(default, int) and number.is_integer() else number


def _layer(layer: dict[str, Any], part: str, text: str) -> dict[str, Any]:
    if part == "formula":
        return {"formula": text}
    if part == "intensity" and "file" in layer:
        intensity = _typed_value(part, text, Settings)
        check_values({part: intensity}, Settings)
        return layer | {part: intensity}
    if part not in ("", "file"):
        raise CuesmithError(
            "An image is set as NAME=FILE or NAME.formula=TEXT, and then NAME.intensity=KIND."
        )
    return {"file": file_reference(text)}


def assign(source: dict[str, Any], assignment: str) -> None:
    """Work "gamma=2", "scale.harmonics=8", "mask=FILE" or "trajectory1.radius=0.1" into a job's source."""
    names, equals, text = assignment.partition("=")
    if not equals:
        raise CuesmithError(f"Write a setting as NAME=VALUE, not '{assignment}'.")
    name, _, part = plain_text(names).strip().lower().replace("-", "_").partition(".")
    if name in SCALE_FIELDS:
        part = part or "kind"
        value = _typed_value(part, text, ScaleSettings)
        source[name] = with_implied_kind(source.get(name, {}) | {part: value})
    elif name in LAYER_FIELDS:
        source[name] = _layer(source.get(name, {}), part, text)
    elif match := _TRAJECTORY.fullmatch(name):
        items, number = list(source.get("trajectories", ())), int(match[1])
        items += [{}] * (number - len(items))
        items[number - 1] = items[number - 1] | {part: _typed_value(part, text, Trajectory)}
        source["trajectories"], source["method"] = items, "trajectories"
    else:
        name = f"{name}.{part}" if part else name
        source[name] = _typed_value(name, text, Settings)
    source |= switches_for(name, source.get)
