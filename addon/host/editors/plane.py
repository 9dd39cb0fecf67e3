"""RepChooser's plane through the solutions, and its three moves (Vane and Cowan, section 4.2)."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from ...engine.expression.nodes import Counts
from ..section_view import SectionView

Place = tuple[int, int]
"""A column and a row: the counts of the parts on the two axes."""
_NEAR_STEPS = 16
_MAX_TRIES = 8


@dataclass
class Stance:
    """How the user looks at one section. Turning and scrolling change only this."""

    across: int | None = None
    up: int | None = None
    third: int | None = None
    """The part that the keys step along, out of the plane."""
    middle: Place | None = None
    followed: Counts | None = None
    """The choice that was last brought into view."""
    heard: Counts | None = None
    first_part: int = 0
    message: str = ""
    refused: frozenset[Counts] = frozenset()
    """Solutions of the right length that turned out to miss an exact hit."""


class Spot(NamedTuple):
    place: Place
    counts: Counts
    length_beats: Fraction


class Window(NamedTuple):
    columns: range
    rows: range
    spots: list[Spot]
    more: frozenset[Place]
    """The directions in which there are solutions out of view."""


def _around(values: list[int], middle: int, most: int) -> range:
    least, length = min(values), min(most, max(values) - min(values) + 1)
    # Where solutions are sparse, the middle itself may have none near it.
    middle = min(values, key=lambda value: abs(value - middle))
    first = min(max(middle - length // 2, least), max(values) - length + 1)
    return range(first, first + length)


class Plane:
    """With one open part it is a single column; with none, a single solution."""

    def __init__(self, view: SectionView, stance: Stance) -> None:
        self.view, self.stance, self.space = view, stance, view.choices.space
        self.is_chosen = view.counts in self.space
        self.centre = view.counts if self.is_chosen or not view.best else view.best[0].counts
        axes, unknowns = self.space.axes, view.plan.unknowns
        if stance.up not in axes or (
            stance.across not in axes if len(axes) > 1 else stance.across is not None
        ):
            # Open-ended repeats make a fuller plane than alternatives and optional parts do.
            widest = sorted(axes, key=lambda at: (unknowns[at].max is not None, -(unknowns[at].max or 0)))
            stance.across, stance.up = [None, None, *sorted(widest[:2])][-2:]
            stance.middle = None
        if stance.third not in self.other_axes:
            stance.third = next(iter(self.other_axes), None)

    @property
    def other_axes(self) -> list[int]:
        return [at for at in self.space.axes if at not in (self.stance.across, self.stance.up)]

    def colour_part(self, unknown: int) -> int:
        """The outermost part around `unknown`, whose segment of a bar it lengthens."""
        view = self.view
        parts = zip(view.section.items, view.plan.part_beats(self.centre, view.section.index), strict=True)
        return next(
            (part for item, (part, _) in parts if part is not None and unknown in item.node.unknowns), unknown
        )

    def place_of(self, counts: Counts) -> Place:
        across, up = self.stance.across, self.stance.up
        return 0 if across is None else counts[across], 0 if up is None else counts[up]

    def _spots(self, middle: Place, reach: int | None) -> list[Spot]:
        across, up, counts = self.stance.across, self.stance.up, list(self.centre)
        if not self.view.best:
            return []
        if up is None:
            return [Spot((0, 0), *self.view.best[0])]
        counts[up] = middle[1]
        if across is None:
            return [Spot((0, cell.x), *cell[2:]) for cell in self.space.slice(counts, up, reach=reach)]
        counts[across] = middle[0]
        return [Spot(cell[:2], *cell[2:]) for cell in self.space.slice(counts, across, up, reach=reach)]

    def window(self, most_columns: int, most_rows: int) -> Window:
        """The part of the plane in view. It stays put under the pointer until the choice leaves it."""
        stance, place = self.stance, self.place_of(self.centre)
        window = self._window(stance.middle or place, most_columns, most_rows)
        is_lost = stance.followed != self.centre and all(spot.place != place for spot in window.spots)
        if stance.middle and (is_lost or not window.spots):
            window = self._window(place, most_columns, most_rows)
        stance.followed = self.centre
        stance.middle = (window.columns[len(window.columns) // 2], window.rows[len(window.rows) // 2])
        return window

    def _window(self, middle: Place, most_columns: int, most_rows: int) -> Window:
        near = self._spots(middle, max(most_columns, most_rows) + 1)
        if not near:
            return Window(range(1), range(1), [], frozenset())
        rows = _around([spot.place[1] for spot in near], middle[1], most_rows)
        columns = _around([spot.place[0] for spot in near if spot.place[1] in rows], middle[0], most_columns)
        spots = [spot for spot in near if spot.place[0] in columns and spot.place[1] in rows]
        more = {(1 if x >= columns.stop else -1, 0) for (x, _), *_ in near if x not in columns}
        more |= {(0, 1 if y >= rows.stop else -1) for (_, y), *_ in near if y not in rows}
        return Window(columns, rows, spots, frozenset(more))

    def scroll(self, window: Window, by: Place) -> None:
        if by in window.more:
            middle = (window.columns[len(window.columns) // 2], window.rows[len(window.rows) // 2])
            place = (middle[0] + by[0], middle[1] + by[1])
            # The solutions lie along a slanting band, which the other axis must follow.
            if not self._spots(place, max(len(window.columns), len(window.rows)) // 2):
                place = next(map(self.place_of, self._towards(middle, by)), middle)
            self.stance.middle = place

    def _towards(self, start: Place, by: Place) -> Iterator[Counts]:
        axis = 0 if by[0] else 1

        def ahead(reach: int | None) -> list[Spot]:
            return [
                spot for spot in self._spots(start, reach) if (spot.place[axis] - start[axis]) * by[axis] > 0
            ]

        def distance(spot: Spot) -> tuple[int, int]:
            return abs(spot.place[axis] - start[axis] - by[axis]), abs(spot.place[1 - axis] - start[1 - axis])

        return (spot.counts for spot in sorted(ahead(_NEAR_STEPS) or ahead(None), key=distance))

    def move(self, by: Place) -> Iterator[Counts]:
        """In the plane: the solutions in a direction, the nearest first."""
        if self.stance.across is None:
            by = (0, by[0] + by[1])
        return islice(self._towards(self.place_of(self.centre), by), _MAX_TRIES)

    def step(self, part: int, by: int) -> Iterator[Counts]:
        """One more or fewer of a part, with the axes making up for it. For a third part, out of the plane."""
        across, up = self.stance.across, self.stance.up
        if part in (across, up):
            yield from self.move((by, 0) if part == across else (0, by))
        elif across is not None and self.view.best:
            counts: Counts | None = self.centre
            for _ in range(_MAX_TRIES):
                if not (counts := counts and self.space.step(counts, part, by, across, up)):
                    return
                yield counts

    def turn(self, part: int, *, is_across: bool) -> None:
        """Put a part on an axis, turning the plane around the chosen solution."""
        stance = self.stance
        if stance.across is None or part not in self.space.axes:
            return
        own, other = (stance.across, stance.up) if is_across else (stance.up, stance.across)
        own, other = part, own if part == other else other
        stance.across, stance.up = (own, other) if is_across else (other, own)
        stance.middle = None

    def turn_to_next(self, by: int, *, is_across: bool) -> None:
        """Of two parts, it swaps the axes."""
        stance = self.stance
        own, other = (stance.across, stance.up) if is_across else (stance.up, stance.across)
        if own is not None and other is not None:
            free = [at for at in self.space.axes if at != other]
            self.turn(
                free[(free.index(own) + by) % len(free)] if len(free) > 1 else other, is_across=is_across
            )

    def take_next_third(self) -> None:
        others = self.other_axes
        if self.stance.third is not None:
            self.stance.third = others[(others.index(self.stance.third) + 1) % len(others)]
