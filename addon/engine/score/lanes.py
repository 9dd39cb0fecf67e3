"""Lays notes out as they are written: in lanes with no overlaps, cut at bar lines, with rests between."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from statistics import fmean
from typing import NamedTuple, TypeVar

from ..audio.catalog import is_drum_kit
from .model import Note

Chord = tuple[Note, ...]
"""Notes with one start and one length, lowest first."""
_Key = TypeVar("_Key", bound=Hashable)


class Slot(NamedTuple):
    """The part of a chord, or with no notes of a rest, that lies in one bar."""

    start_beats: Fraction
    length_beats: Fraction
    notes: Chord = ()
    is_first: bool = True
    is_last: bool = True


def voices_from_the_top(notes: Iterable[Note], *, key: Callable[[Note], _Key]) -> dict[_Key, list[Note]]:
    """The notes grouped by `key`, in the order of a score: high voices, low voices, drums."""
    groups: dict[_Key, list[Note]] = {}
    for note in notes:
        groups.setdefault(key(note), []).append(note)

    def depth(name: _Key) -> tuple[bool, float]:
        return is_drum_kit(groups[name][0].instrument), -fmean(note.pitch for note in groups[name])

    return {name: groups[name] for name in sorted(groups, key=depth)}


def lanes_of(
    notes: Iterable[Note], *, key: Callable[[Note], Hashable] = lambda note: None
) -> list[list[Chord]]:
    """The fewest lanes that hold the notes, the highest first. Only notes of one `key` share a chord."""
    chords: dict[tuple, list[Note]] = {}
    for note in sorted(notes, key=lambda note: (note.start_beats, -note.pitch)):
        chords.setdefault((note.start_beats, note.length_beats, key(note)), []).append(note)
    lanes: list[list[Chord]] = []
    busy: list[tuple[Fraction, int]] = []
    free: list[int] = []
    for (start_beats, length_beats, _), chord in chords.items():
        while busy and busy[0][0] <= start_beats:
            heappush(free, heappop(busy)[1])
        index = heappop(free) if free else len(lanes)
        if index == len(lanes):
            lanes.append([])
        lanes[index].append(tuple(reversed(chord)))
        heappush(busy, (start_beats + length_beats, index))
    return lanes


def slots_by_bar(lane: Sequence[Chord], bar_ends: Sequence[Fraction]) -> list[list[Slot]]:
    """Each bar filled with the lane's chords and rests. The first bar starts at beat 0."""
    bars = []
    position = Fraction(0)
    chords = iter(lane)
    chord = next(chords, None)
    for bar_end in bar_ends:
        slots = []
        while position < bar_end:
            if chord is None or position < chord[0].start_beats:
                end = min(chord[0].start_beats, bar_end) if chord else bar_end
                slots.append(Slot(position, end - position))
            else:
                chord_end = chord[0].start_beats + chord[0].length_beats
                end = min(chord_end, bar_end)
                slots.append(
                    Slot(position, end - position, chord, position == chord[0].start_beats, end == chord_end)
                )
                if end == chord_end:
                    chord = next(chords, None)
            position = end
        bars.append(slots)
    return bars
