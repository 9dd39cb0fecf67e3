"""Moves notes to a grid that starts again on every bar line."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from ..errors import CuesmithError
from ..score.model import Note
from ..score.notation_scanner import length_to_beats
from ..text import plain_text

_LATER_STEP_HANDICAP = 1.5
"""Each further step must fit this much better than the one before, or loose playing turns into triplets."""
_FINEST_BEATS = Fraction(1, 96)
_MOSTLY_LOOSE = 1 / 3

_Cell = tuple[int, int]
"""A bar, and a span inside it that holds a whole number of every step."""


def parse_grid(text: str) -> list[Fraction]:
    """The steps of a grid typed as lengths of the motif notation, such as "s" or "s 1/3"."""
    steps = []
    for word in plain_text(text).split():
        beats = length_to_beats(word.rstrip(",;"))
        if beats is None or not _FINEST_BEATS <= beats <= 4:
            raise CuesmithError(
                f"'{word}' is not a grid. Write {_FINEST_BEATS} to 4 beats, such as e, s or 1/3."
            )
        steps.append(beats)
    return steps


def quantised(
    notes: Iterable[Note],
    bar_starts: Sequence[Fraction],
    steps_beats: Sequence[Fraction],
    *,
    is_tidy: Callable[[list[Fraction]], bool] = lambda offsets: False,
) -> list[Note]:
    """The notes, sorted, with their starts and ends on a grid. None is shorter than a step.

    Each voice takes, beat by beat, the step that moves its starts least. A beat whose starts and ends pass
    `is_tidy` is left alone, unless much of its voice fails: a performance is only ever tidy by chance.
    """
    voices = defaultdict(list)
    for note in notes:
        voices[note.voice].append(note)
    moved: list[Note] = []
    for own_notes in voices.values():
        grid = _Grid(bar_starts, steps_beats)
        grid.choose_steps(own_notes, is_tidy)
        moved += map(grid.snapped_note, own_notes)
    return sorted(moved)


class _Grid:
    def __init__(self, bar_starts: Sequence[Fraction], steps_beats: Sequence[Fraction]) -> None:
        self._bar_starts = bar_starts
        self._steps = steps_beats
        self._cell_beats = math.lcm(*(step.numerator for step in steps_beats))
        self._step_by_cell: dict[_Cell, Fraction] = {}

    def _place(self, beats: Fraction) -> tuple[_Cell, Fraction]:
        """The cell of a time, and how far into its bar it is."""
        bar = bisect_right(self._bar_starts, beats) - 1
        offset = beats - self._bar_starts[bar]
        return (bar, offset // self._cell_beats), offset

    def choose_steps(self, notes: list[Note], is_tidy: Callable[[list[Fraction]], bool]) -> None:
        offsets: dict[_Cell, tuple[list[Fraction], list[Fraction]]] = defaultdict(lambda: ([], []))
        for note in notes:
            for side, beats in enumerate((note.start_beats, note.start_beats + note.length_beats)):
                cell, offset = self._place(beats)
                offsets[cell][side].append(offset)
        loose_count = sum(not is_tidy(starts) for starts, _ in offsets.values())
        is_performed = loose_count > max(len(offsets) * _MOSTLY_LOOSE, 4)
        for cell, (starts, ends) in offsets.items():
            if is_performed or not is_tidy(starts + ends):
                step = self._best_step([float(offset) for offset in starts or ends])
                if not is_performed and any(start % step for start in starts) and is_tidy(starts):
                    step = Fraction(1, math.lcm(*(start.denominator for start in starts)))
                self._step_by_cell[cell] = step

    def _best_step(self, offsets: list[float]) -> Fraction:
        costs = [
            sum(abs(math.remainder(offset, step)) for offset in offsets) * _LATER_STEP_HANDICAP**rank
            + rank * 1e-9
            for rank, step in enumerate(self._steps)
        ]
        return self._steps[costs.index(min(costs))]

    def _snapped(self, beats: Fraction) -> Fraction:
        cell, offset = self._place(beats)
        step = self._step_by_cell.get(cell)
        if step is None:
            return beats
        earlier = beats - offset % step
        later = self._within_bar(earlier + step, cell)
        return earlier if beats - earlier <= later - beats else later

    def _within_bar(self, beats: Fraction, cell: _Cell) -> Fraction:
        return min([beats, *self._bar_starts[cell[0] + 1 : cell[0] + 2]])

    def snapped_note(self, note: Note) -> Note:
        start = self._snapped(note.start_beats)
        end = self._snapped(note.start_beats + note.length_beats)
        if end <= start:
            cell, _ = self._place(start)
            end = self._within_bar(start + self._step_by_cell.get(cell, self._steps[0]), cell)
        return note._replace(start_beats=start, length_beats=end - start)
