"""The graph of whole-number terms that every rule boils down to, and that the searches read.

    constant   zero; other constants are views of it
    variable   one of `values`, chosen by the search
    sum        the sum of its views
    table      a function of one term: `table[i]` where that term takes its `i`th value
    all        1 when every view is 1, else 0
    max        the largest of its views
    choice     the second view where the first is 1, else the third

Equal terms are one object, so an interval that ten rules mention is worked out once.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import count
from math import gcd
from typing import Literal, NamedTuple

from ...errors import LimitError
from .effort import spend

MAX_MAGNITUDE = 2**27
"""The learning search counts in 32 bits."""
_MAX_LISTED_SUMS = 20_000
_MAX_LISTED_PARTS = 64
"""A longer sum, such as the cost, leaves hardly a gap, and listing its values takes seconds."""
_STEPS_A_TERM = 40

Kind = Literal["constant", "variable", "sum", "table", "all", "max", "choice"]
_serials = count()


class Term:
    __slots__ = ("derived", "kind", "serial", "table", "values", "views")

    def __init__(
        self, kind: Kind, values: Sequence[int], views: tuple["View", ...] = (), table: tuple[int, ...] = ()
    ) -> None:
        check_magnitude(values[0], values[-1])
        spend(_STEPS_A_TERM + len(views))
        self.kind = kind
        self.values = values
        """Rising, and holding at least every value that the term can take."""
        self.views = views
        self.table = table
        self.serial = next(_serials)
        """Larger than that of every term inside this one."""
        self.derived: dict[tuple, Term] = {}


class View(NamedTuple):
    """`term * scale + offset`."""

    term: Term
    scale: int = 1
    offset: int = 0

    @property
    def values(self) -> list[int]:
        return [value * self.scale + self.offset for value in self.term.values]

    @property
    def bounds(self) -> tuple[int, int]:
        first, last = self.term.values[0] * self.scale, self.term.values[-1] * self.scale
        return min(first, last) + self.offset, max(first, last) + self.offset

    def negated(self) -> "View":
        """The opposite of a view that is 0 or 1."""
        return View(self.term, -self.scale, 1 - self.offset)


def check_magnitude(*numbers: int) -> None:
    if max(numbers) > MAX_MAGNITUDE or min(numbers) < -MAX_MAGNITUDE:
        raise LimitError(f"A sum with unknowns in it needs more than {MAX_MAGNITUDE:,} steps from zero.")


ZERO = Term("constant", (0,))


@lru_cache(maxsize=4096)
def _sums(left: Sequence[int], right: Sequence[int], scale: int) -> Sequence[int]:
    if len(left) * len(right) <= _MAX_LISTED_SUMS:
        spend(len(left) * len(right) / 4)
        return tuple(sorted({first + second * scale for first in left for second in right}))
    low, high = sorted((right[0] * scale, right[-1] * scale))
    return range(left[0] + low, left[-1] + high + 1, gcd(_stride(left), _stride(right) * scale) or 1)


def _stride(values: Sequence[int]) -> int:
    return values.step if isinstance(values, range) else gcd(*(value - values[0] for value in values))


def _values_of(kind: Kind, views: tuple[View, ...], table: tuple[int, ...]) -> Sequence[int]:
    if kind == "all":
        return (0, 1)
    if kind == "table":
        return tuple(sorted(set(table)))
    check_magnitude(*(bound for view in views for bound in (*view.bounds, view.scale, view.offset)))
    if kind == "sum" and len(views) > _MAX_LISTED_PARTS:
        lows, highs = zip(*(view.bounds for view in views), strict=True)
        return range(sum(lows), sum(highs) + 1, gcd(*(_stride(v.term.values) * v.scale for v in views)) or 1)
    if kind == "sum":
        values: Sequence[int] = (0,)
        for view in views:
            values = _sums(values, view.term.values, view.scale)
        return values
    options = views[1:] if kind == "choice" else views
    floor = (min if kind == "choice" else max)(view.bounds[0] for view in options)
    if any(isinstance(view.term.values, range) for view in options):
        return range(floor, max(view.bounds[1] for view in options) + 1)
    return tuple(sorted({value for view in options for value in view.values if value >= floor}))


def derive(kind: Kind, views: tuple[View, ...], table: tuple[int, ...] = ()) -> Term:
    """The one term of this kind over these views."""
    # The youngest part remembers it, so that a finished problem leaves nothing behind.
    youngest = views[0].term if len(views) == 1 else max((view.term for view in views), key=serial_of)
    key = (kind, views, table)
    term = youngest.derived.get(key)
    if term is None:
        term = youngest.derived[key] = Term(kind, _values_of(kind, views, table), views, table)
    return term


def serial_of(term: Term) -> int:
    return term.serial


def terms_inside(roots: Iterable[Term], *, known: Callable[[Term], bool] = lambda term: False) -> list[Term]:
    """`roots` and all that they are made of, parts before wholes, without what is `known` already."""
    found = {root for root in roots if not known(root)}
    waiting = list(found)
    while waiting:
        for view in waiting.pop().views:
            if view.term not in found and not known(view.term):
                found.add(view.term)
                waiting.append(view.term)
    return sorted(found, key=serial_of)


def variables_inside(roots: Iterable[Term]) -> list[Term]:
    return [term for term in terms_inside(roots) if term.kind == "variable"]


def evaluate(terms: Iterable[Term], chosen: Mapping[Term, int]) -> dict[Term, int]:
    """The value of each of `terms`, which lists parts before wholes, once the variables are `chosen`."""
    known = {ZERO: 0, **chosen}
    for term in terms:
        if not term.views:
            continue
        parts = [known[part] * scale + offset for part, scale, offset in term.views]
        if term.kind == "table":
            known[term] = term.table[bisect_left(term.views[0].term.values, parts[0])]
        elif term.kind == "choice":
            known[term] = parts[1] if parts[0] else parts[2]
        else:
            known[term] = (
                sum(parts) if term.kind == "sum" else min(parts) if term.kind == "all" else max(parts)
            )
    return known
