"""Templates made ready to play, and the order to play one."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..audio.curves import Curve
from ..errors import CuesmithError
from ..suggest import did_you_mean
from .tables import pitch_table, time_table
from .templates import MEMBER_PARAMETERS, PARAMETERS, Parameter, Spec


class Start(NamedTuple):
    """One playing of a template, with what its group adds to the template's own settings."""

    seconds: float
    name: str
    until_seconds: float
    """Nothing starts from here on and backgrounds end, but events ring out."""
    seed: int
    semitones: float = 0.0
    stretch: float = 1.0
    level_db: float = 0.0
    pan: float = 0.0
    cut_seconds: float = math.inf
    """Everything is silenced here."""
    hits: tuple[float, ...] | None = None
    """The times at which a loop or a bag plays, in place of its own."""


class Values:
    """Parameters over the cue's time. Most never change, and those are answered without a search."""

    def __init__(self, spec: Mapping[str, Any], parameters: Mapping[str, Parameter]) -> None:
        self.spec = spec
        self._fixed: dict[str, float] = {}
        self._curves: dict[str, Curve] = {}
        for name, parameter in parameters.items():
            value = spec.get(name, parameter.default)
            if isinstance(value, list) and len({point[1] for point in value}) > 1:
                curve = self._curves[name] = Curve(value)
                # Bézier keyframes can overshoot a range.
                curve.values = curve.values.clip(parameter.low, parameter.high)
            else:
                number = value[0][1] if isinstance(value, list) else value
                self._fixed[name] = float(min(max(number, parameter.low), parameter.high))

    def changes(self, name: str) -> bool:
        return name in self._curves

    def curve(self, name: str) -> Curve:
        return self._curves.get(name) or Curve(self._fixed[name])

    def at(self, name: str, seconds: float = 0.0) -> float:
        return self._fixed[name] if name in self._fixed else float(self._curves[name].at(seconds))

    def over(self, name: str, first_frame: int, frames: int, sample_rate: int) -> Any:
        """A value for each frame, or a plain number where it does not change."""
        if name in self._fixed:
            return self._fixed[name]
        values = self._curves[name].over(first_frame, frames, sample_rate)
        return values if len(values) > 1 else float(values[0])


class Template(Values):
    spec: Spec

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec, PARAMETERS)
        self.name, self.kind = spec["name"], spec["kind"]
        self.members = [Values(member, MEMBER_PARAMETERS) for member in spec.get("members", ())]
        try:
            self.pitch_table = np.array(pitch_table(spec.get("pitch_table", "")))
            self.time_table = np.array(time_table(spec.get("time_table", "")))
        except CuesmithError as error:
            raise CuesmithError(f"Template '{self.name}': {error}") from None


Templates = Mapping[str, Template]


def find_template(templates: Templates, name: str, user: str) -> Template:
    """`user` is the name of the template that asks for it."""
    if name not in templates:
        raise CuesmithError(f"'{user}' plays '{name}', which is no template.{did_you_mean(name, templates)}")
    return templates[name]


def snapped(values: Any, table: np.ndarray) -> Any:
    """Each value moved to the nearest entry of `table`. An empty table leaves them as they are."""
    if not len(table):
        return values
    ordered = np.sort(table)
    return ordered[np.searchsorted((ordered[1:] + ordered[:-1]) / 2, values)]


def integral(
    curve: Curve, first_seconds: float, last_seconds: float, rate_of: Any
) -> tuple[np.ndarray, np.ndarray]:
    """Times from first to last, and the integral up to each of `rate_of(the curve's values)`."""
    inside = curve.seconds[(curve.seconds > first_seconds) & (curve.seconds < last_seconds)]
    corners = np.concatenate([[first_seconds], inside, [last_seconds]])
    seconds = np.interp(np.arange(64 * (len(corners) - 1) + 1) / 64, np.arange(len(corners)), corners)
    areas = np.diff(seconds) * rate_of(curve.at((seconds[1:] + seconds[:-1]) / 2))
    return seconds, np.concatenate([[0], np.cumsum(areas)])
