"""Chord symbols ("F#m7b5", "C/E") and mode names ("D dorian") as sets of pitch classes."""

import re
from typing import NamedTuple

from ..errors import CuesmithError
from ..suggest import did_you_mean
from ..text import plain_text
from .pitch import name_to_pitch

MODES = {
    "major": (0, 2, 4, 5, 7, 9, 11),
    "minor": (0, 2, 3, 5, 7, 8, 10),
    "ionian": (0, 2, 4, 5, 7, 9, 11),
    "dorian": (0, 2, 3, 5, 7, 9, 10),
    "phrygian": (0, 1, 3, 5, 7, 8, 10),
    "lydian": (0, 2, 4, 6, 7, 9, 11),
    "mixolydian": (0, 2, 4, 5, 7, 9, 10),
    "aeolian": (0, 2, 3, 5, 7, 8, 10),
    "locrian": (0, 1, 3, 5, 6, 8, 10),
    "harmonic minor": (0, 2, 3, 5, 7, 8, 11),
    "melodic minor": (0, 2, 3, 5, 7, 9, 11),
    "pentatonic": (0, 2, 4, 7, 9),
    "major pentatonic": (0, 2, 4, 7, 9),
    "minor pentatonic": (0, 3, 5, 7, 10),
    "blues": (0, 3, 5, 6, 7, 10),
    "whole tone": (0, 2, 4, 6, 8, 10),
    "octatonic": (0, 2, 3, 5, 6, 8, 9, 11),
    "chromatic": tuple(range(12)),
}
"""Semitones above the tonic."""

_SEMITONES_BY_DEGREE = {1: 0, 2: 2, 3: 4, 4: 5, 5: 7, 6: 9, 7: 11, 9: 14, 11: 17, 13: 21}
_ROOT = r"[A-Ga-g](?:##?|bb?)?"
# Letter case matters only where musicians give it a meaning: M is major and m is minor.
_SYMBOL = re.compile(
    rf"(?P<root>{_ROOT})"
    r"(?P<triad>(?i:min|mi|dim|aug)|m(?!(?i:aj|a\d))|[-+°ºoøØ])?"
    r"\(?(?P<major>(?i:maj|ma(?=\d))|[MΔ∆△^])?(?P<top>6/?9|13|11|[245679])?"
    r"(?P<changes>[^/]*)"
    rf"(?:/(?P<bass>{_ROOT}))?",
    re.ASCII,
)
_CHANGE = re.compile(r"(sus|add|no|omit)?([#b+-])?(13|11|[2-79])?", re.IGNORECASE)
_TRIADS = {
    **dict.fromkeys(("m", "mi", "min", "-"), (3, 7)),
    **dict.fromkeys(("dim", "°", "º", "o", "ø"), (3, 6)),
    **dict.fromkeys(("aug", "+"), (4, 8)),
    "": (4, 7),
}


class Chord(NamedTuple):
    root: int
    """A pitch class: C is 0."""
    intervals: tuple[int, ...]
    """Semitones above the root, rising from 0. A ninth is 14."""
    bass: int | None = None
    """The pitch class after a slash."""

    @property
    def pitch_classes(self) -> frozenset[int]:
        classes = frozenset((self.root + interval) % 12 for interval in self.intervals)
        return classes if self.bass is None else classes | {self.bass}


def _pitch_class(name: str) -> int:
    return (name_to_pitch(name) or 0) % 12


def _stacked_thirds(triad: str, top: str, *, major_seventh: bool) -> dict[int, int]:
    """Semitones by degree, before any "sus", "add" or altered note."""
    third, fifth = _TRIADS[triad]
    tones = {1: 0, 3: third, 5: fifth}
    if top == "5":
        del tones[3]
    elif top in ("2", "4"):
        tones[int(top)] = _SEMITONES_BY_DEGREE[int(top)]
        del tones[3]
    elif top.startswith("6"):
        tones |= {6: 9} if top == "6" else {6: 9, 9: 14}
    elif top or triad == "ø":
        tones[7] = 11 if major_seventh else 9 if fifth == 6 and triad != "ø" else 10
        tones |= {degree: _SEMITONES_BY_DEGREE[degree] for degree in (9, 11, 13) if degree <= int(top or 7)}
    return tones


def _apply_changes(tones: dict[int, int], changes: str) -> bool:
    """Work "sus4", "add9", "b5", "no3" and the like into `tones`. False when one is not understood."""
    changes = re.sub(r"[(), ]", "", changes)
    position = 0
    while position < len(changes):
        match = _CHANGE.match(changes, position)
        assert match is not None  # every part is optional
        verb, sign, number = (part.lower() for part in match.groups(""))
        if not (verb == "sus" or (number and (verb or sign))):
            return False
        position, degree = match.end(), int(number or 4)
        if verb == "sus":
            tones.pop(3, None)
        if verb in ("no", "omit"):
            tones.pop(degree, None)
        else:
            shift = 1 if sign in ("#", "+") else -1 if sign else 0
            # A chord may hold a flat and a sharp ninth at once, so the second takes a place of its own.
            altered = tones.get(degree, _SEMITONES_BY_DEGREE[degree]) != _SEMITONES_BY_DEGREE[degree]
            tones[-degree if altered and degree > 7 else degree] = _SEMITONES_BY_DEGREE[degree] + shift
    return True


def parse_chord(symbol: str) -> Chord:
    """A lead-sheet symbol: C, Am, G7, Fmaj7, Bm7b5, Ddim7, E+, Asus4, Cadd9, G7(b9), C6/9, C/E."""
    match = _SYMBOL.fullmatch(plain_text(symbol).strip())
    if match is not None:
        top = match["top"] or ("7" if match["major"] in tuple("Δ∆△^") else "")
        tones = _stacked_thirds((match["triad"] or "").lower(), top, major_seventh=bool(match["major"]))
        if _apply_changes(tones, match["changes"]):
            bass = _pitch_class(match["bass"]) if match["bass"] else None
            return Chord(_pitch_class(match["root"]), tuple(sorted(set(tones.values()))), bass)
    raise CuesmithError(f"'{symbol}' is not a chord. Write one like C, Am, G7, Fmaj7, Bm7b5, Dsus4 or C/E.")


def parse_mode(name: str) -> Chord:
    """A tonic and one of `MODES`: "D dorian", "F# minor pentatonic", "Bb whole-tone"."""
    tonic, _, mode = " ".join(re.split(r"[\s_-]+", plain_text(name).strip())).partition(" ")
    if not re.fullmatch(_ROOT, tonic, re.IGNORECASE) or not mode:
        raise CuesmithError(f"'{name}' is not a mode. Write a tonic and a name, like 'D dorian'.")
    if mode.lower() not in MODES:
        hint = did_you_mean(mode, MODES) or f" Choose from {', '.join(MODES)}."
        raise CuesmithError(f"There is no mode '{mode}'.{hint}")
    return Chord(_pitch_class(tonic), MODES[mode.lower()])
