"""The lowest and highest value of a term, for thousands of half-finished solutions at once."""

from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np

from ..values.terms import Term, View

Bounds = tuple[Any, Any]
"""Arrays or plain numbers. They are one object where the value is certain."""
Reader = Callable[[Term], Bounds]
_MAX_DIRECT_LOOKUP = 2**16
_MAX_SHORT_SUM = 4
_COMBINERS: dict[str, Callable[[Any, Any], Any]] = {"sum": np.add, "all": np.minimum, "max": np.maximum}


def viewed(view: View, read: Reader) -> Bounds:
    term, scale, offset = view
    low, high = read(term)
    if scale == 1 and not offset:
        return low, high
    first = low * scale + offset if offset else low * scale
    if low is high:
        return first, first
    second = high * scale + offset
    return (first, second) if scale > 0 else (second, first)


def is_long_sum(term: Term) -> bool:
    """Whether it is kept as a running total, so that its parts can be forgotten once they are certain."""
    return term.kind == "sum" and len(term.views) > _MAX_SHORT_SUM


def is_worth_bounding(term: Term) -> bool:
    """Whether knowing only the bounds of this term's parts can tell anything about it."""
    if term.kind != "table":
        return True
    subject = term.views[0].term
    if term.values != (0, 1):
        return False
    is_interval = subject.kind == "sum" and len(subject.views) == 2
    return not is_interval or sum(a != b for a, b in pairwise(term.table)) == 1


class _Table:
    def __init__(self, term: Term, dtype: Any) -> None:
        self._dtype = dtype
        self._inputs = np.array(term.views[0].term.values)
        self._outputs = np.array(term.table, dtype)
        self._ones_before = np.concatenate(([0], np.cumsum(self._outputs)))
        self._first, last = int(self._inputs[0]), int(self._inputs[-1])
        is_one_value = term.values == (0, 1) and term.table.count(1) == 1
        self._only_input = int(self._inputs[term.table.index(1)]) if is_one_value else None
        self._direct = None
        if last - self._first <= _MAX_DIRECT_LOOKUP:
            self._direct = np.zeros(last - self._first + 1, dtype)
            self._direct[self._inputs - self._first] = self._outputs

    def bounds(self, low: Any, high: Any) -> Bounds:
        """Only a table of truths is asked about a value that is not certain."""
        if low is high:
            value = self._at(low)
            return value, value
        start, stop = self._inputs.searchsorted(low), self._inputs.searchsorted(high, side="right")
        ones = self._ones_before[stop] - self._ones_before[start]
        return (ones == stop - start).astype(self._dtype), (ones > 0).astype(self._dtype)

    def _at(self, value: Any) -> Any:
        if self._only_input is not None:
            return (value == self._only_input).astype(self._dtype)
        if self._direct is None:
            return self._outputs[self._inputs.searchsorted(value)]
        return self._direct.take(value - self._first)


class Calculator:
    def __init__(self, terms: list[Term]) -> None:
        views = [view for term in terms for view in term.views] + [View(term) for term in terms]
        reach = max(
            (abs(bound) + abs(view.offset) + abs(view.scale) for view in views for bound in view.bounds),
            default=0,
        )
        widest = max((sum(max(map(abs, view.bounds)) for view in term.views) for term in terms), default=0)
        self.dtype: Any = np.int16 if max(reach, widest) < 2**13 else np.int64
        self._tables: dict[Term, _Table] = {}

    def widest(self, term: Term) -> Bounds:
        """The bounds of a term before any of its variables is set."""
        low = self.dtype(term.values[0])
        return low, low if term.kind == "constant" else self.dtype(term.values[-1])

    def bounds(self, term: Term, changed_parts: list[View], before: Reader, now: Reader) -> Bounds:
        if term.kind == "table":
            if term not in self._tables:
                self._tables[term] = _Table(term, self.dtype)
            return self._tables[term].bounds(*now(term.views[0].term))
        if is_long_sum(term):
            low, high = before(term)
            for view in changed_parts:
                old, new = viewed(view, before), viewed(view, now)
                low, high = low + (new[0] - old[0]), high + (new[1] - old[1])
            return low, high
        parts = [viewed(view, now) for view in term.views]
        if term.kind == "choice":
            return self._chosen(*parts)
        combine = _COMBINERS[term.kind]
        low = reduce(combine, [part[0] for part in parts])
        if all(part[0] is part[1] for part in parts):
            return low, low
        return low, reduce(combine, [part[1] for part in parts])

    @staticmethod
    def _chosen(condition: Bounds, when_true: Bounds, when_false: Bounds) -> Bounds:
        if all(low is high for low, high in (condition, when_true, when_false)):
            value = np.where(condition[0], when_true[0], when_false[0])
            return value, value
        surely, perhaps = condition
        lowest, highest = np.minimum(when_true[0], when_false[0]), np.maximum(when_true[1], when_false[1])
        low = np.where(surely, when_true[0], np.where(perhaps, lowest, when_false[0]))
        high = np.where(surely, when_true[1], np.where(perhaps, highest, when_false[1]))
        return low, high
