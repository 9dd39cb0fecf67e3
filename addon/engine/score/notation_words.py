"""Spells lengths, pitches and voice headings in the motif notation."""

import re
from fractions import Fraction
from functools import lru_cache

from ..audio.catalog import is_drum_kit
from ..errors import TextError
from ..text import plain_text, unify_lines
from .drums import DRUM_NAME_BY_KEY
from .notation_scanner import Scanner
from .notation_signs import BEATS_BY_LETTER, detuned
from .pitch import pitch_to_name

LETTER_BY_BEATS = {
    beats * (2 - Fraction(1, 2**dots)): letter + "." * dots
    for letter, beats in BEATS_BY_LETTER.items()
    for dots in range(3)
}
_SUM_BY_BEATS = {
    longer + shorter: f"{longer_letter}+{shorter_letter}"
    for longer, longer_letter in sorted(LETTER_BY_BEATS.items())
    for shorter_letter, shorter in BEATS_BY_LETTER.items()
    if ".." not in longer_letter and shorter < longer
}


def beats_to_length(beats: Fraction) -> str:
    """A length as it follows a colon: "q.", "h+e", "5" or "7/12"."""
    if beats in LETTER_BY_BEATS:
        return LETTER_BY_BEATS[beats]
    return str(beats) if beats.denominator == 1 else _SUM_BY_BEATS.get(beats, str(beats))


@lru_cache(maxsize=1024)
def pitch_to_word(pitch: float, instrument: str) -> str:
    """A drum's name, a pitch name with any cents, or the number where cents would not be exact."""
    nearest = round(pitch)
    if pitch == nearest:
        return (is_drum_kit(instrument) and DRUM_NAME_BY_KEY.get(nearest)) or pitch_to_name(nearest)
    cents = round((pitch - nearest) * 100, 2)
    return f"{pitch_to_name(nearest)}{cents:+g}c" if detuned(nearest, cents) == pitch else repr(float(pitch))


def heading_for(voice: str, instrument: str, motif_instrument: str | None) -> str:
    """The shortest heading that gives a line this voice and this instrument."""
    if voice == instrument == motif_instrument:
        return ""
    in_full = f"{_quoted(voice)} ({_quoted(instrument)}):"
    shorter = (
        f"{voice}:",
        f"{voice} ({instrument}):",
        f"{_quoted(voice)} ({instrument}):",
        f"{voice} ({_quoted(instrument)}):",
    )
    return next(
        (text for text in shorter if _meaning(text, motif_instrument) == (voice, instrument)), in_full
    )


def _meaning(text: str, motif_instrument: str | None) -> tuple[str | None, str | None] | None:
    scanner = Scanner(text)
    try:
        heading = scanner.heading()
    except TextError:
        return None
    if heading is None or scanner.offset != len(text) or re.match("length", scanner.text, re.IGNORECASE):
        return None
    instrument = motif_instrument if heading.instrument is None else heading.instrument
    return instrument if heading.voice is None else heading.voice, instrument


def _quoted(name: str) -> str:
    is_composed = unify_lines(name) == name

    def spelled(character: str) -> str:
        if character in '"\\':
            return "\\" + character
        is_safe = character.isprintable() and plain_text(character) not in '"\\'
        return character if is_safe and (is_composed or character.isascii()) else f"\\u{{{ord(character):x}}}"

    return f'"{"".join(map(spelled, name))}"'
