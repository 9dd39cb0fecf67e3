"""Waveforms as harmonic series, so that no harmonic passes the Nyquist frequency."""

import math

from ..errors import CuesmithError, LimitError
from .lists import parse_numbers
from .settings import MAX_HARMONICS

Waveform = dict[int, float]
"""The amplitude of each sine, by its harmonic number."""

SINE: Waveform = {1: 1.0}
_BUILT_IN_HARMONICS = range(1, 33)
_BUILT_IN: dict[str, Waveform] = {
    "sine": SINE,
    "triangle": {number: (-1) ** (number // 2) / number**2 for number in _BUILT_IN_HARMONICS[::2]},
    "square": {number: 1 / number for number in _BUILT_IN_HARMONICS[::2]},
    "saw": {number: 1 / number for number in _BUILT_IN_HARMONICS},
}


def build_waveform(name: str, typed_harmonics: str = "") -> Waveform:
    """A built-in waveform, or for "custom" the typed amplitudes, with the power of a unit sine."""
    if name == "custom":
        amplitudes = parse_numbers(typed_harmonics, "Harmonics")
        if len(amplitudes) > MAX_HARMONICS:
            raise LimitError(f"A waveform has at most {MAX_HARMONICS} harmonics, not {len(amplitudes)}.")
        waveform = {number: amplitude for number, amplitude in enumerate(amplitudes, 1) if amplitude}
        if not waveform:
            raise CuesmithError("Every harmonic of the waveform is 0.")
    else:
        waveform = _BUILT_IN[name]
    size = math.hypot(*waveform.values())
    return {number: amplitude / size for number, amplitude in waveform.items()}
