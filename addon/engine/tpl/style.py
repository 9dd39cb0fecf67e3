"""The settings that a sound passes down to every note inside it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..errors import CuesmithError
from ..score.model import DEFAULT_VELOCITY, SOUNDING_SHARE
from ..suggest import did_you_mean
from .arithmetic import ARITHMETIC, calculate
from .values import Real, as_beats, as_number, as_text, folded


class Style(NamedTuple):
    instrument: str = ""
    """Empty leaves a motif its own, and gives a plain note the cue's."""
    voice: str = ""
    velocity: Real = DEFAULT_VELOCITY
    louder: Real = 0
    transpose: Real = 0
    stretch: Real = 1
    articulation: str = ""


def _articulation(style: Style, value: Any) -> str:
    name = folded(as_text(value, "An articulation"))
    if name not in SOUNDING_SHARE:
        known = ", ".join(filter(None, SOUNDING_SHARE))
        raise CuesmithError(
            f"There is no articulation '{value}'.{did_you_mean(name, SOUNDING_SHARE)} Use {known}."
        )
    return name


def _stretch(style: Style, value: Any) -> Real:
    if not (factor := as_beats(value, "A stretch")):
        raise CuesmithError("A stretch must be above 0.")
    return calculate(ARITHMETIC["*"], style.stretch, factor)


SETTINGS: dict[str, Callable[[Style, Any], Any]] = {
    "instrument": lambda style, value: as_text(value, "An instrument"),
    "voice": lambda style, value: as_text(value, "A voice's name"),
    "velocity": lambda style, value: as_number(value, "A velocity"),
    "louder": lambda style, value: style.louder + as_number(value, "'louder'"),
    "transpose": lambda style, value: style.transpose + as_number(value, "A transposition"),
    "stretch": _stretch,
    "articulation": _articulation,
}
"""The new value of each field of `Style`, from the style around it and what the script wrote."""
