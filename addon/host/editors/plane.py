"""RepChooser's plane through the solutions, and its three moves (Vane and Cowan, section 4.2)."""

from bisect import bisect_left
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
_SPARSE_FACTOR = 8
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
    columns: list[int]
    """Counts with no solution in view get no column or row, so a sparse plane is drawn close together."""
    rows: list[int]
    spots: list[Spot]
    more: frozenset[Place]
    """The directions in which there are solutions out of view."""


def _around(spots: list[Spot], axis: int, middle: Place, most: int) -> tuple[list[int], list[Spot]]:
    """Of the counts that `spots` have on an axis, those nearest to `middle`; and the spots that have them."""
    values = sorted({spot.place[axis] for spot in spots})
    first = max(0, min(bisect_left(values, middle[axis]) - most // 2, len(values) - most))
    values = values[first : first + most]
    return values, [spot for spot in spots if values[0] <= spot.place[axis] <= values[-1]]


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
        stance.middle = stance.middle or place
        window = self._window(stance.middle, most_columns, most_rows)
        is_lost = stance.followed != self.centre and all(spot.place != place for spot in window.spots)
        if is_lost or not window.spots:
            window, stance.middle = self._window(place, most_columns, most_rows), place
        stance.followed = self.centre
        return window

    def _window(self, middle: Place, most_columns: int, most_rows: int) -> Window:
        reach = max(most_columns, most_rows) + 1
        near = self._spots(middle, reach)
        if len(near) < 2 * reach:
            near = self._spots(middle, _SPARSE_FACTOR * reach)
        if not near:
            return Window([0], [0], [], frozenset())
        columns, spots = _around(_around(near, 1, middle, most_rows)[1], 0, middle, most_columns)
        rows = sorted({spot.place[1] for spot in spots})
        more = {
            (1 if x > columns[-1] else -1, 0) for (x, _), *_ in near if not columns[0] <= x <= columns[-1]
        }
        more |= {(0, 1 if y > rows[-1] else -1) for (_, y), *_ in near if not rows[0] <= y <= rows[-1]}
        return Window(columns, rows, spots, frozenset(more))

    def scroll(self, window: Window, by: Place) -> None:
        """The solutions lie along a slanting band, which the other axis follows."""
        if by in window.more:
            middle = (window.columns[len(window.columns) // 2], window.rows[len(window.rows) // 2])
            self.stance.middle = next(map(self.place_of, self._towards(middle, by)), middle)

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
