"""The ways to fill one section, each with the bending of the tempo that it takes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice, pairwise
from typing import NamedTuple

from ..expression.nodes import Counts
from ..expression.plan import Plan
from ..expression.shape import Bounds
from .boundary_search import BoundarySearch
from .grid import Grid
from .landing import easiest_length, land_hits
from .leeway import Leeway
from .lengths import SLACK_BEATS, SectionLengths
from .neighbours import neighbours
from .request import FitRequest
from .soft_hits import add_soft_stops
from .spans import Span, beats_window
from .strain import COMFORTABLE_CHANGE, UNNOTICED_CHANGE, Stop, bend_cost, step_cost

_LENGTHS_WITHOUT_HITS = 6
# The search in a section with hits inside is bounded by work and not by time, so that it is repeatable.
_USUAL_TRIES = 12
_MOST_TRIES = 300
_MOST_LANDINGS = 2400
_TRADING_DIVISOR = 8
"""Easing an option that fits gets this much less work than finding one."""


class Option(NamedTuple):
    counts: Counts
    stops: tuple[Stop, ...]
    """From the section's start to its end, in beats from its start."""
    changes: tuple[float, ...]
    """Of the tempo, from each exact stop to the next."""
    cost: float
    mean_change: float
    """The root mean square of `changes` over time."""
    excess_beats: float
    """How far it is outside the tempo range and the tolerances; 0 for one that fits."""
    missed_count: int
    """Of the soft hits."""

    @property
    def peak_change(self) -> float:
        return max(self.changes, key=abs)

    @property
    def rank(self) -> tuple[float, float]:
        return round(self.excess_beats, 6), round(self.cost, 9)


class SectionFitter:
    def __init__(self, plan: Plan, span: Span, bounds: Bounds, request: FitRequest, leeway: Leeway) -> None:
        self.plan, self.span, self.bounds, self.request, self.leeway = plan, span, bounds, request, leeway
        self.section = plan.sections[span.section]
        self.window = beats_window(span, request, leeway)
        self.target_beats = leeway.wanted.beats_between(span.start.seconds, span.end.seconds)
        self.preferred = {
            index: request.preferred[key]
            for index in self.section.unknowns
            if (key := plan.unknowns[index].key) in request.preferred
        }
        self._at_rest = tuple(least for least, _ in bounds)

    @cached_property
    def lengths(self) -> SectionLengths:
        return SectionLengths(
            self.plan, self.span.section, self.bounds, self.window[1], preferred=self.preferred
        )

    def option(self, counts: Sequence[int]) -> Option:
        """Depends on the counts and the picture alone, so that a refit which keeps both changes nothing."""
        span, leeway = self.span, self.leeway
        beats = self.section.chain.ticks(counts) / self.plan.ticks_per_beat
        grid = Grid(self.plan, counts, span.section) if span.moments or span.soft_hits else None
        stops = [span.start, span.end._replace(beats=beats)]
        if grid and span.moments:
            stops = land_hits(span, grid, beats, leeway)
        changes, cost, squares = [], 0.0, 0.0
        excess = [self.window[0] - beats, beats - self.window[1]]
        for left, right in pairwise(stops):
            leg_beats, seconds = right.beats - left.beats, right.seconds - left.seconds
            changes.append(leeway.change(leg_beats, left.seconds, right.seconds))
            cost += bend_cost(changes[-1], seconds)
            squares += changes[-1] ** 2 * seconds
            if span.moments:
                fewest, most = leeway.beats_range(left.seconds, right.seconds)
                excess.append(max(fewest - leg_beats, leg_beats - most))
        cost += sum(step_cost(*pair) for pair in pairwise(changes))
        if grid:
            hits = self.request.hits
            cost += add_soft_stops(
                stops,
                span.soft_hits,
                lambda index, near: grid.around(hits[index].kind, near),
                self.request,
                leeway,
            )
        mean_change = math.sqrt(squares / ((span.end.seconds - span.start.seconds) or 1))
        excess_beats = sum(each for each in excess if each > SLACK_BEATS)
        missed_count = len(span.soft_hits) - (len(stops) - len(changes) - 1)
        return Option(
            tuple(counts), tuple(stops), tuple(changes), cost, mean_change, excess_beats, missed_count
        )

    def preferred_counts(self) -> Counts | None:
        """The counts that the section had, if it has all of them and may keep them."""
        counts = list(self._at_rest)
        for index in self.section.unknowns:
            least, most = self.bounds[index]
            count = least if least == most else self.preferred.get(index, -1)
            if count < least or (most is not None and count > most):
                return None
            counts[index] = count
        self.section.chain.settle(counts, self.bounds)
        return tuple(counts)

    def best_of_length(self, ticks: int) -> Counts:
        lengths = self.lengths
        if ticks not in lengths.ticks_within(*self.window):
            beats = float(lengths.beats(ticks))
            lengths = SectionLengths(
                self.plan, self.span.section, self.bounds, beats, preferred=self.preferred
            )
        return next(lengths.solutions(ticks, self._at_rest))[1]

    @cached_property
    def options(self) -> list[Option]:
        """The promising options, whether they fit or not. Empty when no length is within the window."""
        has_hits = bool(self.span.moments or self.span.soft_hits)
        lengths = self._lengths_in_order()
        if not has_hits:
            nearest = [self.best_of_length(ticks) for ticks in lengths[:_LENGTHS_WITHOUT_HITS]]
            return [self.option(each) for each in dict.fromkeys([*nearest, *self._least_changed(lengths)])]
        found = {counts: self.option(counts) for counts in self._least_changed(lengths)}
        hit_count = len(self.span.moments) + len(self.span.soft_hits)
        thorough_tries = max(3, min(_MOST_TRIES, _MOST_LANDINGS // hit_count))
        solutions = self._by_turns(lengths)
        self._try(found, islice(solutions, min(_USUAL_TRIES, thorough_tries)))
        if found and all(option.excess_beats for option in found.values()):
            searched = BoundarySearch(self.lengths, self.span, self.leeway, self.window).solutions()
            for counts in islice(chain(searched, solutions), thorough_tries):
                self._try(found, [counts])
                if not found[counts].excess_beats:
                    break
        self._trade(found, len(found) + thorough_tries // _TRADING_DIVISOR)
        return list(found.values())

    def _try(self, found: dict[Counts, Option], solutions: Iterable[Counts]) -> None:
        for counts in solutions:
            if counts not in found:
                found[counts] = self.option(counts)

    def _trade(self, found: dict[Counts, Option], most_found: int) -> None:
        """Unbalances the parts, trade by trade, for as long as hits are missed or strain the tempo."""
        within, centre = self.lengths.ticks_within(*self.window), None
        nearby: Iterator[Counts] = iter(())
        while found:
            best = min(found.values(), key=lambda option: option.rank)
            is_easy = abs(best.peak_change) <= COMFORTABLE_CHANGE + 1e-9 and not best.missed_count
            if len(found) >= most_found or (is_easy and not best.excess_beats):
                return
            if best is not centre:
                centre, nearby = best, neighbours(self.plan, self.span.section, self.bounds, best.counts)
            counts = next((each for each in nearby if self.section.chain.ticks(each) in within), None)
            if counts is None:
                return
            self._try(found, [counts])

    def _lengths_in_order(self) -> list[int]:
        lengths, unit = self.lengths.possible(*self.window), self.plan.ticks_per_beat
        centre = self.target_beats * unit
        if lengths and self.span.moments:
            nearest = min(lengths, key=lambda ticks: abs(ticks - centre))
            grid = Grid(self.plan, self.best_of_length(nearest), self.span.section)
            centre = easiest_length(self.span, grid, self.leeway) * unit

        def rank(ticks: int) -> tuple[float, float]:
            return round(abs(ticks - centre), 6), self.lengths.imbalance(ticks, self.lengths.cost(ticks))

        return sorted(lengths, key=rank)

    def _least_changed(self, lengths: list[int]) -> list[Counts]:
        """The solutions nearest to the preferred counts among those whose tempo is nearly the best."""
        if not self.preferred or not lengths:
            return []
        target = self.target_beats * self.plan.ticks_per_beat
        best = abs(lengths[0] - target)
        reach = max(best, min(best + UNNOTICED_CHANGE * target, COMFORTABLE_CHANGE * target))
        near = [ticks for ticks in lengths if abs(ticks - target) <= reach]
        near.sort(key=lambda ticks: int(self.lengths.cost(ticks)))
        held = self.preferred_counts()
        is_possible = held is not None and self.section.chain.ticks(held) in lengths
        return [*([held] if held is not None and is_possible else []), *map(self.best_of_length, near[:3])]

    def _by_turns(self, lengths: list[int]) -> Iterator[Counts]:
        """Every solution. Each round takes the next of each length so far, and brings in more lengths."""
        waiting = (self.lengths.solutions(ticks, self._at_rest) for ticks in lengths)
        active: list[Iterator[tuple[float, Counts]]] = []
        while active := [*active, *islice(waiting, 4)]:
            for solutions in list(active):
                if (solution := next(solutions, None)) is None:
                    active.remove(solutions)
                else:
                    yield solution[1]
