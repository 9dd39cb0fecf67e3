"""The General MIDI sound that stands for an instrument in other programs."""

from difflib import get_close_matches
from functools import lru_cache

from ..audio.catalog import bank_and_program
from ..audio.general_midi import PROGRAM_NAMES


@lru_cache(maxsize=256)
def general_midi_sound(instrument: str) -> tuple[int, int]:
    """Its bank and program. A SoundFont preset goes by the nearest name, and anything else is a piano."""
    if sound := bank_and_program(instrument):
        return sound
    kind, _, preset = instrument.partition(":")
    names = [name.casefold() for name in PROGRAM_NAMES]
    close = get_close_matches(preset.casefold(), names, n=1) if kind == "sf" else []
    return 0, names.index(close[0]) if close else 0
