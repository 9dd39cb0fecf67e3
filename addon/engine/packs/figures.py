"""Plays a figure, written over C major, over other chords."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from ..errors import CuesmithError, LimitError
from ..expression.transforms import in_range, is_pitched
from ..score.chords import Chord, parse_chord
from ..score.model import Motif, Note

MAX_CHORDS = 1000
MAX_NOTES = 20_000
MAX_VOICES = 16
_MAX_VOICED_PITCHES = 6
_BASS_BELOW = 48
_HIGHEST_BASS_STEP = 7
_REACH = 6
_MAJOR_THIRD = 4
_MISSING_COSTS = {0: 5, 1: 30, 7: 2}
"""For a voicing that lacks the root, the third or the fifth. Other tones give a chord its colour."""
_MISSING_COLOUR_COST = 8
_SEMITONE_COST = 40
_MUDDY_COST = 12
_MUDDY_BELOW = 53


class Change(NamedTuple):
    start_beats: Fraction
    chord: Chord


def read_chords(text: str, bar_beats: Fraction) -> tuple[list[Change], Fraction]:
    """The changes and the length of "F | Dm Gm | C . . G". Chords share their bar, and a dot holds one."""
    changes: list[Change] = []
    bars = [bar.split() for bar in text.strip(" |").split("|")]
    if sum(map(len, bars)) + len(bars) > MAX_CHORDS:
        raise LimitError(f"A line of chords holds at most {MAX_CHORDS:,} chords and bars.")
    if not bars[0] or bars[0][0] == ".":
        raise CuesmithError("Start with a chord, as in 'chords: F | Dm Gm | C'.")
    for bar_index, bar in enumerate(bars):
        changes += (
            Change((bar_index + Fraction(index, len(bar))) * bar_beats, parse_chord(symbol))
            for index, symbol in enumerate(bar)
            if symbol != "."
        )
    return changes, len(bars) * bar_beats


def play_figure(figure: Motif, changes: Sequence[Change], length_beats: Fraction) -> list[Note]:
    """`figure`, repeated to `length_beats`. A voice that goes below C3 is a bass; the others are chords."""
    passes = -(-length_beats // figure.length_beats)
    _check_count(passes * max(1, len(figure.notes)))
    notes = [
        note._replace(start_beats=start, length_beats=min(note.length_beats, length_beats - start))
        for each in range(passes)
        for note in figure.notes
        if (start := note.start_beats + each * figure.length_beats) < length_beats
    ]
    played = [note for note in notes if not (changes and is_pitched(note))]
    starts = [change.start_beats for change in changes]
    voices = dict.fromkeys(note.voice for note in notes if changes and is_pitched(note))
    if len(voices) > MAX_VOICES:
        raise LimitError(f"A figure has {MAX_VOICES} pitched voices at most.")
    for voice in voices:
        own = [note for note in notes if note.voice == voice and is_pitched(note)]
        written = sorted({round(note.pitch) for note in own})
        maps = list(_pitch_maps(written, changes))
        for note in own:
            played += _under_changes(note, starts, maps)
            _check_count(len(played))
    return played


def _check_count(note_count: int) -> None:
    if note_count > MAX_NOTES:
        raise LimitError(f"A figure may play {MAX_NOTES:,} notes in a part at most.")


def _pitch_maps(written: list[int], changes: Sequence[Change]) -> Iterator[dict[int, int]]:
    if written[0] < _BASS_BELOW:
        for _, chord in changes:
            yield {pitch: _bass_pitch(pitch, chord) for pitch in written}
        return
    if len(written) > _MAX_VOICED_PITCHES:
        raise CuesmithError(f"A figure's voice has {_MAX_VOICED_PITCHES} different pitches at most.")
    voicing = tuple(written)
    for _, chord in changes:
        voicing = _voicing(tuple(written), voicing, chord)
        yield dict(zip(written, voicing, strict=True))


def _under_changes(note: Note, starts: list[Fraction], maps: list[dict[int, int]]) -> list[Note]:
    """A note that lasts into another chord is held if it belongs there too, and else moves."""
    end = note.start_beats + note.length_beats
    pieces: list[Note] = []
    for index in range(bisect_right(starts, note.start_beats) - 1, bisect_left(starts, end)):
        start, pitch = max(starts[index], note.start_beats), maps[index][round(note.pitch)]
        if pieces and pieces[-1].pitch == pitch:
            continue
        if pieces:
            pieces[-1] = pieces[-1]._replace(length_beats=start - pieces[-1].start_beats)
        pieces.append(note._replace(start_beats=start, length_beats=end - start, pitch=pitch))
    return pieces


def _nearest_interval(chord: Chord, wanted: int) -> int:
    return min(chord.intervals, key=lambda interval: (abs(interval % 12 - wanted), -interval)) % 12


def _bass_pitch(written: int, chord: Chord) -> int:
    """C is the chord's bass. Any other note is the chord's tone nearest to that distance above it."""
    bass = chord.root if chord.bass is None else chord.bass
    base = written - written % 12 + (bass if bass < _HIGHEST_BASS_STEP else bass - 12)
    steps = (step for step in range(13) if (bass + step) % 12 in chord.pitch_classes)
    step = min(steps, key=lambda step: (abs(step - written % 12), step in (1, 2, 10, 11), -step))
    return int(in_range(base + step))


@lru_cache(maxsize=4096)
def _voicing(written: tuple[int, ...], before: tuple[int, ...], chord: Chord) -> tuple[int, ...]:
    """The chord's tones, as many as `written` and in its register, with the least movement from `before`."""
    third = _nearest_interval(chord, _MAJOR_THIRD)
    missing_costs = {
        (chord.root + interval) % 12: _MISSING_COSTS.get(
            1 if interval == third else interval, _MISSING_COLOUR_COST
        )
        for interval in chord.intervals
    }
    pitches = [
        pitch
        for pitch in range(written[0] - _REACH, min(written[-1] + _REACH, 127) + 1)
        if pitch % 12 in missing_costs and any(abs(pitch - each) <= _REACH for each in written)
    ]
    while len(pitches) < len(written):
        pitches.insert(0, max(p for p in range(pitches[0]) if p % 12 in missing_costs))

    def cost(voicing: tuple[int, ...]) -> float:
        classes = {pitch % 12 for pitch in voicing}
        return (
            sum(abs(a - b) + 0.7 * abs(a - c) for a, b, c in zip(voicing, written, before, strict=True))
            + sum(cost for tone, cost in missing_costs.items() if tone not in classes) * (len(written) > 1)
            + sum(
                _SEMITONE_COST * (high - low in (1, 13))
                + _MUDDY_COST * (high - low < 4 and low < _MUDDY_BELOW)
                for low, high in combinations(voicing, 2)
            )
        )

    return min(_candidates(pitches, written), key=cost)


def _candidates(pitches: list[int], written: tuple[int, ...]) -> list[tuple[int, ...]]:
    """Rising voicings whose every note is among the three nearest to the written one, if there are any."""
    found: list[tuple[int, ...]] = [()]
    for each in written:
        nearest = sorted(pitches, key=lambda pitch: abs(pitch - each))[:3]
        found = [(*low, pitch) for low in found for pitch in nearest if not low or low[-1] < pitch]
    return found or [tuple(pitches[: len(written)])]
