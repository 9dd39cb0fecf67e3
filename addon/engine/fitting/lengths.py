"""The lengths that one section can have, and its best solutions at each."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from ..errors import LimitError
from ..expression.nodes import Counts, Node
from ..expression.plan import Plan
from ..expression.shape import Bounds, Chain, Choice, Loop
from .counting import Counter
from .ranking import Setting, Table, chain_table, cheapest_first

MAX_TABLE_SIZE = 500_000
_MAX_PAIRS = 25 * 10**9
SLACK_BEATS = 1e-7
"""Bounds are inclusive, also when they have been through floating point."""


class SectionLengths:
    """Knows every solution of a section up to `high_beats`. Lengths are in the plan's ticks."""

    def __init__(
        self,
        plan: Plan,
        section: int,
        bounds: Bounds,
        high_beats: float,
        *,
        preferred: Mapping[int, int] | None = None,
    ) -> None:
        self.plan = plan
        self.section = plan.sections[section]
        self.bounds = bounds
        # The fixed music only shifts the lengths; left out, it does not make the tables finer.
        self._open = Chain(0, self.section.chain.parts)
        self._fixed_ticks = self.section.chain.fixed_ticks
        self._grain = self._open.grain() or 1
        most_ticks = min(self.ticks_within(0, high_beats).stop - 1, _most_ticks(self.section.chain, bounds))
        size = max(0, int(most_ticks) - self._fixed_ticks) // self._grain + 1
        # Ranking compares every length of one part with every length of the next.
        pairings = len(self.section.unknowns) - 1
        self._most_size = math.isqrt(_MAX_PAIRS // pairings) if pairings > 0 else MAX_TABLE_SIZE
        if size > self._most_size:
            raise LimitError(
                f"The music from {self.section.label} could have more than {self._most_size:,} lengths. "
                "Use motifs with simpler lengths or fewer repeats, or divide it with a hit."
            )
        self._setting = Setting(bounds, self._grain, size, preferred or {})

    def ticks_within(self, low_beats: float, high_beats: float) -> range:
        unit = self.plan.ticks_per_beat
        first = math.ceil((low_beats - SLACK_BEATS) * unit)
        return range(first, math.floor((high_beats + SLACK_BEATS) * unit) + 1)

    def beats(self, ticks: int) -> Fraction:
        return Fraction(ticks, self.plan.ticks_per_beat)

    @cached_property
    def _table(self) -> Table:
        return chain_table(self._open, self._setting)

    def _entries(self, low_beats: float, high_beats: float) -> slice:
        ticks = self.ticks_within(low_beats, high_beats)
        first, stop = (-((self._fixed_ticks - edge) // self._grain) for edge in (ticks.start, ticks.stop))
        return slice(max(first, 0), max(stop, 0))

    def count(self, low_beats: float, high_beats: float) -> int:
        ways = Counter(self.bounds, self._grain, self._setting.size).ways(self._open)
        return int(ways[self._entries(low_beats, high_beats)].sum())

    def possible(self, low_beats: float, high_beats: float) -> list[int]:
        """The lengths in a range that some solution has, from the shortest."""
        entries = self._entries(low_beats, high_beats)
        found = np.flatnonzero(np.isfinite(self._table.costs[entries])).tolist()
        return [self._fixed_ticks + (entries.start + entry) * self._grain for entry in found]

    def cost(self, ticks: int) -> float:
        """That of the best solution of a possible length."""
        return float(self._table.costs[(ticks - self._fixed_ticks) // self._grain])

    def imbalance(self, ticks: int, cost: float) -> float:
        """A solution's cost in a form that compares between lengths."""
        return cost / max(1, ticks - self._fixed_ticks) ** 2

    def solutions(self, ticks: int, others: Sequence[int]) -> Iterator[tuple[float, Counts]]:
        """The solutions of a possible length with their costs, best first. Other sections keep `others`."""
        return self._solutions(self._open, self._table, (ticks - self._fixed_ticks) // self._grain, others)

    def part_solutions(self, node: Node) -> Iterator[Counts]:
        """Every way to play one outermost part that leaves room for the fixed music, from the shortest."""
        chain = Chain(0, tuple(part for part in self._open.parts if part.node is node))
        table, at_rest = chain_table(chain, self._setting), [least for least, _ in self.bounds]
        for grains in np.flatnonzero(np.isfinite(table.costs)).tolist():
            yield from (counts for _, counts in self._solutions(chain, table, grains, at_rest))

    def _solutions(
        self, chain: Chain, table: Table, grains: int, others: Sequence[int]
    ) -> Iterator[tuple[float, Counts]]:
        silent = list(others)
        chain.shorten(silent, self.bounds)
        _silence_all(chain, silent, self.bounds)
        for cost, found in cheapest_first(table, grains, silent):
            counts = list(found)
            chain.settle(counts, self.bounds)
            yield cost, tuple(counts)

    def nearest(self, low_beats: float, high_beats: float) -> tuple[Fraction | None, Fraction | None]:
        """The longest possible length below a range and the shortest above it, in beats."""
        inside = self.ticks_within(low_beats, high_beats)
        least_ticks = self.section.chain.least_ticks(self.bounds)
        if least_ticks >= inside.stop:
            return None, self.beats(least_ticks)
        # One step of one unknown adds no more than the longest pass, or doubles the length.
        reach_ticks = 2 * inside.stop + _longest_step(self._open, self.bounds)
        reach_beats = float(self.beats(min(reach_ticks, (self._most_size - 2) * self._grain)))
        lengths = SectionLengths(self.plan, self.section.index, self.bounds, reach_beats).possible(
            0, reach_beats
        )
        shorter = max((ticks for ticks in lengths if 0 < ticks < inside.start), default=None)
        longer = min((ticks for ticks in lengths if ticks >= inside.stop), default=None)
        return self.beats(shorter) if shorter else None, self.beats(longer) if longer else None


def _silence_all(chain: Chain, counts: list[int], bounds: Bounds) -> None:
    """Give every choice, however deep, its shortest branch."""
    for part in chain.parts:
        for inner in [part.body] if isinstance(part, Loop) else part.branches:
            _silence_all(inner, counts, bounds)
        if isinstance(part, Choice):
            counts[part.node.unknown] = part.shortest_branch(bounds)


def _most_ticks(chain: Chain, bounds: Bounds) -> float:
    total: float = chain.fixed_ticks
    for part in chain.parts:
        if isinstance(part, Choice):
            total += max(_most_ticks(part.branches[index], bounds) for index in part.allowed(bounds))
        elif (passes := part.limits(bounds)[1]) is None:
            return math.inf
        elif passes:
            total += passes * _most_ticks(part.body, bounds) + part.changing_ticks(passes)
    return total


def _longest_step(chain: Chain, bounds: Bounds) -> int:
    """The length with every part played, once more than it must be."""
    total = chain.fixed_ticks
    for part in chain.parts:
        if isinstance(part, Choice):
            total += max(_longest_step(branch, bounds) for branch in part.branches)
        else:
            passes = part.limits(bounds)[0] + 1
            total += passes * _longest_step(part.body, bounds) + part.changing_ticks(passes)
    return total
