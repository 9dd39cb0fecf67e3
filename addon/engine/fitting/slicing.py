"""Planes through the solutions, as RepChooser shows them (Vane and Cowan, section 4.2)."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from ..errors import CuesmithError, LimitError
from ..expression.nodes import Counts
from ..expression.plan import Plan
from ..expression.shape import Bounds, Choice, Loop

MAX_CELLS = 1_000_000


class Cell(NamedTuple):
    x: int
    y: int
    """0 in a slice with one axis."""
    counts: Counts
    length_beats: Fraction


class _Stop(NamedTuple):
    """One value on an axis, with the length and the counts of the outermost part that holds the axis."""

    ticks: int
    value: int
    part_counts: Counts


class Slicer:
    def __init__(self, plan: Plan, section: int, bounds: Bounds, ticks: range) -> None:
        self._plan = plan
        self._chain = plan.sections[section].chain
        self._bounds = bounds
        self._ticks = ticks
        self._beats = lru_cache(maxsize=None)(lambda ticks: Fraction(ticks, plan.ticks_per_beat))

    def _part_of(self, unknown: int) -> Loop | Choice:
        for part in self._chain.parts:
            if unknown in part.node.unknowns:
                return part
        raise CuesmithError(f"Count {unknown + 1} is not in this section.")

    def _values(self, unknown: int, centre: int, reach: int | None) -> Iterator[int]:
        least, most = self._bounds[unknown]
        if reach is not None:
            least, most = (
                max(least, centre - reach),
                centre + reach if most is None else min(most, centre + reach),
            )
        return count(least) if most is None else iter(range(least, most + 1))

    def _stops(self, counts: Sequence[int], unknown: int, reach: int | None, room_ticks: int) -> list[_Stop]:
        """The values of one unknown that make different music of at most `room_ticks`, from the shortest."""
        part, stops, seen = self._part_of(unknown), [], set()
        held = part.node.unknowns
        is_repeat = not self._plan.unknowns[unknown].options
        for value in self._values(unknown, counts[unknown], reach):
            moved = list(counts)
            moved[unknown] = value
            part.settle(moved, self._bounds)
            stop = _Stop(part.ticks(moved), value, tuple(moved[held[0] : held[-1] + 1]))
            if stop.ticks <= room_ticks and stop.part_counts not in seen:
                seen.add(stop.part_counts)
                stops.append(stop)
            elif is_repeat:
                break  # More passes only make it longer still, or are not heard either.
        return sorted(stops)

    def cells(self, counts: Sequence[int], x: int, y: int | None, reach: int | None) -> list[Cell]:
        self._plan.check_counts(counts)
        x_part = self._part_of(x)
        y_part = None if y is None or y == x else self._part_of(y)
        centre = list(counts)
        rest_ticks = self._chain.fixed_ticks
        for part in self._chain.parts:
            if part is not x_part and part is not y_part:
                part.settle(centre, self._bounds)
                rest_ticks += part.ticks(centre)
        room_ticks = self._ticks.stop - 1 - rest_ticks
        cells: list[Cell] = []
        if y is None or y_part is None:
            self._add(cells, centre, x_part, self._stops(centre, x, reach, room_ticks), rest_ticks, None)
        elif y_part is x_part:
            self._add_nested(cells, centre, x, y, reach, rest_ticks)
        else:
            y_stops, first = self._stops(centre, y, reach, room_ticks), x_part.node.unknowns[0]
            for stop in self._stops(centre, x, reach, room_ticks):
                centre[first : first + len(stop.part_counts)] = stop.part_counts
                self._add(cells, centre, y_part, y_stops, rest_ticks + stop.ticks, stop.value)
        return cells

    def _add(
        self,
        cells: list[Cell],
        counts: list[int],
        part: Loop | Choice,
        stops: list[_Stop],
        rest_ticks: int,
        x: int | None,
    ) -> None:
        """Add the stops that fit as one column, or as the only row when `x` is None."""
        held = part.node.unknowns
        before, after = tuple(counts[: held[0]]), tuple(counts[held[-1] + 1 :])
        first, last = (
            bisect_left(stops, (edge - rest_ticks,)) for edge in (self._ticks.start, self._ticks.stop)
        )
        for ticks, value, part_counts in stops[first:last]:
            place = (value, 0) if x is None else (x, value)
            cells.append(Cell(*place, before + part_counts + after, self._beats(rest_ticks + ticks)))
        if len(cells) > MAX_CELLS:
            raise LimitError(f"This slice has more than {MAX_CELLS:,} solutions. Narrow the tolerances.")

    def _add_nested(
        self, cells: list[Cell], centre: list[int], x: int, y: int, reach: int | None, rest_ticks: int
    ) -> None:
        """Both axes lie in one part, so each column has lengths of its own."""
        part = self._part_of(x)
        seen: set[Counts] = set()
        for value in self._values(x, centre[x], reach):
            column = [*centre[:x], value, *centre[x + 1 :]]
            stops = self._stops(column, y, reach, self._ticks.stop - 1 - rest_ticks)
            stops = [stop for stop in stops if stop.part_counts not in seen]
            if not stops and not self._plan.unknowns[x].options:
                break
            seen.update(stop.part_counts for stop in stops)
            self._add(cells, column, part, stops, rest_ticks, value)

    def step(self, counts: Sequence[int], unknown: int, by: int, x: int, y: int | None) -> Counts | None:
        """Planes with no solution are passed over."""
        least, most = self._bounds[unknown]
        moved = list(counts)
        while by and least <= moved[unknown] + by and (most is None or moved[unknown] + by <= most):
            moved[unknown] += by
            cells = self._near_cells(moved, x, y)
            if cells:
                y_centre = 0 if y is None else counts[y]
                nearest = min(cells, key=lambda cell: (cell.x - counts[x]) ** 2 + (cell.y - y_centre) ** 2)
                if nearest.counts[unknown] == moved[unknown]:
                    return nearest.counts
            if by > 0 and most is None and not self._can_grow(moved, unknown, x, y):
                break
        return None

    def _near_cells(self, counts: Sequence[int], x: int, y: int | None) -> list[Cell]:
        return self.cells(counts, x, y, 16) or self.cells(counts, x, y, None)

    def _can_grow(self, counts: Sequence[int], unknown: int, x: int, y: int | None) -> bool:
        """Whether one more pass of `unknown` is heard, and leaves any room in its plane."""
        bounds = [self._bounds[at] if at in (x, y) else (value, value) for at, value in enumerate(counts)]
        further = [*counts[:unknown], counts[unknown] + 1, *counts[unknown + 1 :]]
        is_heard = self._chain.ticks(further) > self._chain.ticks(counts)
        return is_heard and counts[unknown] < self._ticks.stop > self._chain.least_ticks(bounds)
