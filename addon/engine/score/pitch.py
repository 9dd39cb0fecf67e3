"""Pitch names, MIDI numbers and frequencies. C4 is MIDI 60."""

import re

PITCH_CLASS_NAMES = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")
_NATURALS = {"c": 0, "d": 2, "e": 4, "f": 5, "g": 7, "a": 9, "b": 11}
_PITCH_NAME = re.compile(r"([a-g])(#{0,2}|b{0,2})(-1|[0-9])?", re.IGNORECASE | re.ASCII)


def name_to_pitch(name: str, *, default_octave: int = 4) -> int | None:
    """The MIDI number of a name such as "F#3" or "bb", or None when it is no pitch name."""
    match = _PITCH_NAME.fullmatch(name)
    if match is None:
        return None
    letter, signs, octave = match.groups()
    alteration = len(signs) if signs.startswith("#") else -len(signs)
    return (
        12 * ((default_octave if octave is None else int(octave)) + 1)
        + _NATURALS[letter.lower()]
        + alteration
    )


def pitch_to_name(pitch: float) -> str:
    """The name of the nearest semitone."""
    octave, pitch_class = divmod(round(pitch), 12)
    return f"{PITCH_CLASS_NAMES[pitch_class]}{octave - 1}"


def pitch_to_hz(pitch: float) -> float:
    return 440.0 * 2.0 ** ((pitch - 69) / 12)
