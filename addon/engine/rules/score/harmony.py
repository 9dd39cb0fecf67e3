"""Keys and chords, as the lists of pitch classes that rules test against."""

import re
from functools import lru_cache
from statistics import correlation
from typing import Any

from ...errors import CuesmithError
from ...score.chords import parse_chord, parse_mode
from ...score.pitch import PITCH_CLASS_NAMES
from ...score.signatures import checked_key
from ...text import plain_text
from ..values.unknown import as_whole, describe
from .given import as_motif
from .tune import pitched_notes

# How well listeners judged each pitch class to fit a key: Krumhansl and Kessler's probe-tone ratings.
_PROFILES = {
    "major": (6.35, 2.23, 3.48, 2.33, 4.38, 4.09, 2.52, 5.19, 2.39, 3.66, 2.29, 2.88),
    "minor": (6.33, 2.68, 3.52, 5.38, 2.60, 3.53, 2.54, 4.75, 3.98, 2.69, 3.34, 3.17),
}
_KINDRED_MODES = {"major": ("lydian", "mixolydian"), "minor": ("dorian", "phrygian")}
_FRAMING_WEIGHT = 0.15
_OUTSIDE_WEIGHT = 3.0
_NUMERALS = ("i", "ii", "iii", "iv", "v", "vi", "vii")
_NUMERAL = re.compile(r"([b#]?)(vii|vi|v|iv|iii|ii|i)(.*)", re.IGNORECASE | re.ASCII)


class Key:
    """A tonic and a mode, such as "D minor". A tonic alone is major, and "Dm" is minor."""

    ATTRIBUTES = ("name", "tonic", "scale", "triads", "leading_tone")

    def __init__(self, name: str) -> None:
        self.name = checked_key(name)
        mode = parse_mode(self.name)
        self.tonic = mode.root
        self.scale = [(mode.root + step) % 12 for step in mode.intervals]
        self.leading_tone = (mode.root + 11) % 12
        size = len(self.scale)
        self.triads = [[self.scale[(root + third) % size] for third in (0, 2, 4)] for root in range(size)]
        """Root, third and fifth on each degree, from the tonic up."""
        if self.name.endswith("minor") and size == 7:
            self.triads[4][1] = self.triads[6][0] = self.leading_tone


_key_named = lru_cache(maxsize=256)(Key)


def as_key(value: Any) -> Key:
    if isinstance(value, Key):
        return value
    if not isinstance(value, str):
        raise CuesmithError(f'A key is text such as "D minor", not {describe(value)}.')
    return _key_named(value)


def scale(key: Any, low: Any, high: Any) -> list[int]:
    """The pitches of a key from `low` to `high`: a domain."""
    classes = as_key(key).scale
    span = range(max(0, as_whole(low, "A pitch")), min(127, as_whole(high, "A pitch")) + 1)
    return [pitch for pitch in span if pitch % 12 in classes]


def key_of(source: Any) -> Key:
    """The key that fits a motif best, by its pitches and by how it begins and ends."""
    notes = pitched_notes(as_motif(source))
    if not notes:
        return Key("C major")
    weights = [0.0] * 12
    for note in notes:
        weights[round(note.pitch) % 12] += float(note.length_beats)
    opening = round(min(notes, key=lambda note: (note.start_beats, note.pitch)).pitch) % 12
    close = round(min(notes, key=lambda note: (-note.start_beats - note.length_beats, note.pitch)).pitch) % 12

    def fit(key: Key) -> float:
        outside = sum(weights[pitch] for pitch in range(12) if pitch not in (*key.scale, key.leading_tone))
        from_tonic = weights[key.tonic :] + weights[: key.tonic]
        likeness = correlation(from_tonic, _PROFILES[key.name.split()[1]]) if len(set(weights)) > 1 else 0.0
        triad = key.triads[0]
        framing = sum((pitch == key.tonic) + (pitch in triad) for pitch in (opening, close))
        missing = sum(not weights[pitch] for pitch in triad)
        return likeness + _FRAMING_WEIGHT * (framing - missing) - _OUTSIDE_WEIGHT * outside / sum(weights)

    best = max((as_key(f"{tonic} {mode}") for mode in _PROFILES for tonic in PITCH_CLASS_NAMES), key=fit)
    # New notes in C major would clash with a motif in which every F is sharp.
    tonic, mode = best.name.split()
    heard = {pitch for pitch in range(12) if weights[pitch]}
    kindred = (as_key(f"{tonic} {name}") for name in (mode, *_KINDRED_MODES[mode]))
    return next((key for key in kindred if heard <= set(key.scale)), best)


def _chord(symbol: str, key: Key) -> list[int]:
    if numeral := _NUMERAL.fullmatch(symbol):
        sign, letters, rest = numeral.groups()
        # A flat or a sharp counts from the major scale, as in bVII. So do scales without seven degrees.
        degrees = key.scale if len(key.scale) == 7 and not sign else Key(PITCH_CLASS_NAMES[key.tonic]).scale
        root = degrees[_NUMERALS.index(letters.lower())] + (0 if not sign else 1 if sign == "#" else -1)
        is_diminished = rest.lower().startswith(("°", "º", "o", "ø", "dim"))
        if is_diminished and letters.lower() == "vii":
            root = key.leading_tone
        quality = "m" if letters.islower() and not is_diminished else ""
        try:
            chord = parse_chord(f"C{quality}{rest}")._replace(root=root % 12)
        except CuesmithError:
            raise CuesmithError(
                f"'{symbol}' is not a chord. Write numerals like I, ii, V7, vii° or bVII."
            ) from None
    else:
        chord = parse_chord(symbol)
    tones = [(chord.root + interval) % 12 for interval in chord.intervals]
    return list(dict.fromkeys(tones if chord.bass is None else [*tones, chord.bass]))


def chords(symbols: str, key: Any = "C major") -> list[list[int]]:
    """The pitch classes, root first, of each chord in text such as "C Am F G7" or "I vi IV V7"."""
    words = (
        re.findall(r"(?:[^\s,;|(-]|\([^)]*\)|-(?=\d))+", plain_text(symbols))
        if isinstance(symbols, str)
        else []
    )
    if not words:
        raise CuesmithError('Chords are text such as "C Am F G7" or "I vi IV V7".')
    return [_chord(word, as_key(key)) for word in words]
