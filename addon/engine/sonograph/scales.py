"""The frequency of each row (Lesbros, section 2)."""

import math
from typing import NamedTuple

import numpy as np

from ..errors import CuesmithError, LimitError
from .lists import parse_numbers
from .scala import read_scala
from .settings import MAX_ROWS, ScaleSettings

_HIGHEST_HZ = 1e7
"""Far above any Nyquist frequency. It keeps the arithmetic of silent rows finite."""


class Scale(NamedTuple):
    """Rows in groups of `harmonics`, each group the partials of one note."""

    note_hz: np.ndarray
    """For each row, the frequency of the note that it belongs to."""
    hz: np.ndarray
    harmonics: int = 1

    @property
    def rows(self) -> int:
        return len(self.hz)

    @property
    def note_pitches(self) -> np.ndarray:
        """`note_hz` as MIDI numbers."""
        return 69 + 12 * np.log2(self.note_hz / 440)


def _step_ratios(settings: ScaleSettings) -> list[float]:
    """The degrees above 1/1, of which the last is the period."""
    if settings.kind == "scala":
        if settings.file is None:
            raise CuesmithError("Choose a Scala file (.scl) for the scale.")
        return read_scala(settings.file["_path"])
    steps_per_octave = 12 if settings.kind == "chromatic_harmonic" else settings.steps_per_octave
    return [2 ** (1 / steps_per_octave)]


def _checked_rows(rows: int) -> int:
    if rows > MAX_ROWS:
        raise LimitError(f"The scale has {rows:,} rows. The limit is {MAX_ROWS:,}.")
    return rows


def _stepped_scale(settings: ScaleSettings, rows: int | None) -> Scale:
    ratios = _step_ratios(settings)
    period_octaves = math.log2(ratios[-1])
    if settings.partials.strip():
        partials = np.array(parse_numbers(settings.partials, "Partials", positive=True))
    else:
        partials = np.arange(1.0, settings.harmonics + 1)
    if rows is None:
        rows = (math.floor(settings.octaves / period_octaves * len(ratios) + 1e-6) + 1) * len(partials)
    step, rank = np.divmod(np.arange(_checked_rows(rows)), len(partials))
    period, degree = np.divmod(step, len(ratios))
    octaves = period * period_octaves + np.log2([1.0, *ratios[:-1]])[degree]
    note_hz = settings.base_hz * 2 ** np.minimum(octaves, 64)
    return Scale(note_hz, np.minimum(note_hz * partials[rank], _HIGHEST_HZ), len(partials))


def build_scale(settings: ScaleSettings, *, rows: int | None = None) -> Scale:
    """The scale with its own number of rows, or continued or stretched to `rows`."""
    if settings.kind == "list":
        hz = np.array(parse_numbers(settings.frequencies, "Frequencies", positive=True, pitch_names=True))
        hz = hz[stretched_indices(len(hz), rows or len(hz))]
    elif settings.kind in ("linear", "logarithmic"):
        spaced = np.linspace if settings.kind == "linear" else np.geomspace
        hz = spaced(settings.bottom_hz, settings.top_hz, rows or settings.rows)
    else:
        return _stepped_scale(settings, rows)
    return Scale(hz, hz)


def stretched_indices(count: int, wanted: int) -> np.ndarray:
    """For each of `wanted` equal parts, which of `count` equal parts its centre falls in."""
    return (2 * np.arange(wanted) + 1) * count // (2 * wanted)
