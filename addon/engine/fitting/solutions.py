"""The repetition solutions of one section: counted, ranked and sliced, never listed."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import groupby, islice
from typing import NamedTuple

from ..errors import LimitError
from ..expression.durations import format_beats
from ..expression.nodes import Counts
from ..expression.plan import Plan
from .lengths import SectionLengths
from .slicing import Cell, Slicer

MAX_BEATS = 10**8


class Solution(NamedTuple):
    counts: Counts
    length_beats: Fraction
    """Of the section alone."""


class SolutionSpace:
    """All counts that make a section last from `low_beats` to `high_beats`, both included.

    A solution covers the whole plan; outside the section it holds `counts`.
    """

    def __init__(
        self,
        plan: Plan,
        section: int,
        target_beats: float | Fraction,
        low_beats: float | Fraction,
        high_beats: float | Fraction,
        *,
        pinned: Mapping[str, int] | None = None,
        counts: Sequence[int] | None = None,
    ) -> None:
        self.plan = plan
        self.section = section
        self.target_beats = float(target_beats)
        self.low_beats = float(low_beats)
        self.high_beats = float(high_beats)
        if not all(abs(beats) <= MAX_BEATS for beats in (self.target_beats, self.low_beats, self.high_beats)):
            raise LimitError(f"The target length and its tolerances can be {MAX_BEATS:,} beats at most.")
        self._bounds = plan.bounds(pinned or {})
        self._others = plan.counts_from(pinned or {}) if counts is None else tuple(counts)
        self._lengths = SectionLengths(plan, section, self._bounds, self.high_beats)
        self._ticks = self._lengths.ticks_within(self.low_beats, self.high_beats)
        self._slicer = Slicer(plan, section, self._bounds, self._ticks)

    @cached_property
    def count(self) -> int:
        return self._lengths.count(self.low_beats, self.high_beats)

    @property
    def axes(self) -> tuple[int, ...]:
        """The section's unknowns that are free to vary."""
        unknowns = self.plan.sections[self.section].unknowns
        return tuple(index for index in unknowns if self._bounds[index][0] != self._bounds[index][1])

    def __contains__(self, counts: Sequence[int]) -> bool:
        section = self.plan.sections[self.section]
        for index in section.unknowns:
            least, most = self._bounds[index]
            if counts[index] < least or (most is not None and counts[index] > most):
                return False
        return section.chain.ticks(counts) in self._ticks

    def __iter__(self) -> Iterator[Solution]:
        """Least change of tempo first; then the most even shares of the length for the parts."""
        target_ticks = self.target_beats * self.plan.ticks_per_beat

        def distance(ticks: int) -> float:
            return round(abs(ticks - target_ticks), 6)

        lengths = sorted(self._lengths.possible(self.low_beats, self.high_beats), key=distance)
        for _, equally_far in groupby(lengths, key=distance):
            for _, solution in heapq.merge(*map(self._of_length, equally_far), key=lambda pair: pair[0]):
                yield solution

    def _of_length(self, ticks: int) -> Iterator[tuple[float, Solution]]:
        beats = self._lengths.beats(ticks)
        for cost, counts in self._lengths.solutions(ticks, self._others):
            yield self._lengths.imbalance(ticks, cost), Solution(counts, beats)

    def ranked(self, limit: int) -> list[Solution]:
        return list(islice(self, limit))

    def slice(
        self, counts: Sequence[int], x: int, y: int | None = None, *, reach: int | None = None
    ) -> list[Cell]:
        """The solutions in the plane through `counts` along the unknowns `x` and `y`.

        With `reach`, only those up to so many steps from `counts` on each axis.
        """
        return self._slicer.cells(counts, x, y, reach)

    def step(
        self, counts: Sequence[int], unknown: int, by: int, x: int, y: int | None = None
    ) -> Counts | None:
        """Move the plane along a third unknown: the solution there that is nearest to `counts`, if any."""
        return self._slicer.step(counts, unknown, by, x, y)

    @cached_property
    def nearest(self) -> tuple[Fraction | None, Fraction | None]:
        """The closest lengths in beats that the section can have below and above the tolerances."""
        return self._lengths.nearest(self.low_beats, self.high_beats)

    @property
    def reason(self) -> str:
        """Why there is no solution; empty when there is one."""
        if self._lengths.possible(self.low_beats, self.high_beats):
            return ""
        shorter, longer = self.nearest
        low, high = format_beats(max(self.low_beats, 0.0)), format_beats(self.high_beats)
        wanted = f"{low} beats" if low == high else f"{low} to {high} beats"
        is_pinned = len(self.axes) < len(self._lengths.section.unknowns)
        music = "With its pinned counts the music" if is_pinned else "The music"
        if shorter and longer:
            return (
                f"{music} cannot last {wanted}. "
                f"The nearest lengths are {format_beats(shorter)} and {format_beats(longer)} beats."
            )
        if longer:
            return f"{music} takes at least {format_beats(longer)} beats, but there is room for {wanted}."
        return f"{music} takes at most {format_beats(shorter or 0)} beats, but must fill {wanted}."
