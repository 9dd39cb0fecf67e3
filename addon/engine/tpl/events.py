"""What the picture or a keyboard can tell a script."""

from typing import Any, NamedTuple

from .values import as_number, as_pitch

PICTURE_EVENTS = {
    "marker": ("name",),
    "cut": ("strip",),
    "hit": ("name",),
    "keyframe": ("property", "value"),
}
KEYBOARD_EVENTS = {
    "keydown": ("key", "velocity", "channel"),
    "keyup": ("key", "channel"),
    "pedal": ("number",),
    "pedalup": ("number",),
}
INPUT_EVENTS = {**PICTURE_EVENTS, **KEYBOARD_EVENTS}
"""The parameters of each event."""
NOTE_EVENT = "note"
NOTE_PARAMETERS = ("pitch", "length", "velocity")
PROPERTY_CHANGE = "property"
"""An input that is no event: its values are a property's name and its value from then on."""

_DEFAULTS = {"velocity": 80, "channel": 1, "number": 1, "key": 60, "value": 0}


class Input(NamedTuple):
    seconds: float
    name: str
    values: tuple[Any, ...] = ()


def input_event_called(name: str) -> str:
    """The input event with this name, or nothing. Section 11 of the paper calls `keydown` `key`."""
    word = name.casefold()
    return "keydown" if word == "key" else word if word in INPUT_EVENTS else ""


def motif_event(name: str) -> str:
    """What a motif is announced as, which keeps one called "hit" apart from the picture's hits."""
    return f"motif {name}"


def checked_input(name: str, values: tuple[Any, ...]) -> tuple[Any, ...]:
    """The parameters of an input event, with any that were left out filled in."""
    values = (*values, *(_DEFAULTS.get(parameter, "") for parameter in INPUT_EVENTS[name][len(values) :]))
    if name not in KEYBOARD_EVENTS:
        return values
    return tuple(
        as_pitch(value, "A key") if parameter == "key" else as_number(value, f"The {parameter}")
        for parameter, value in zip(INPUT_EVENTS[name], values, strict=True)
    )
