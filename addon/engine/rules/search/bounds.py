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


def is_worth_bounding(term: Term) -> bool:
    """Whether knowing only the bounds of this term's parts can tell anything about it."""
    if term.kind != "table":
        return True
    subject = term.views[0].term
    if term.values != (0, 1):
        return False
    is_interval = subject.kind == "sum" and len(subject.views) == 2
    return not is_interval or sum(a != b for a, b in pairwise(term.table)) == 1


class Calculator:
    def __init__(self, terms: list[Term]) -> None:
        views = [view for term in terms for view in term.views] + [View(term) for term in terms]
        reach = max(
            (abs(bound) + abs(view.offset) + abs(view.scale) for view in views for bound in view.bounds),
            default=0,
        )
        widest = max((sum(max(map(abs, view.bounds)) for view in term.views) for term in terms), default=0)
        self.dtype = np.int16 if max(reach, widest) < 2**13 else np.int64
        self._lookups: dict[Term, tuple[np.ndarray, np.ndarray]] = {}

    def widest(self, term: Term) -> Bounds:
        """The bounds of a term before any of its variables is set."""
        low = self.dtype(term.values[0])
        return low, low if term.kind == "constant" else self.dtype(term.values[-1])

    def bounds(self, term: Term, read: Reader) -> Bounds:
        if term.kind == "table":
            return self._looked_up(term, *read(term.views[0].term))
        parts = [viewed(view, read) for view in term.views]
        if term.kind == "choice":
            return self._chosen(*parts)
        combine = {"sum": np.add, "all": np.minimum, "max": np.maximum}[term.kind]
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
        low, high = (
            np.where(surely, first, np.where(perhaps, either(first, second), second))
            for either, first, second in zip((np.minimum, np.maximum), when_true, when_false, strict=True)
        )
        return low, high

    def _looked_up(self, term: Term, low: Any, high: Any) -> Bounds:
        values = term.views[0].term.values
        if term not in self._lookups:
            self._lookups[term] = np.array(values), np.array(term.table, self.dtype)
        inputs, outputs = self._lookups[term]
        if low is high:
            value = self._exact(term, inputs, outputs, low)
            return value, value
        ones_before = np.concatenate(([0], np.cumsum(outputs)))
        start, stop = np.searchsorted(inputs, low), np.searchsorted(inputs, high, side="right")
        ones = ones_before[stop] - ones_before[start]
        return (ones == stop - start).astype(self.dtype), (ones > 0).astype(self.dtype)

    def _exact(self, term: Term, inputs: np.ndarray, outputs: np.ndarray, value: Any) -> Any:
        if term.values == (0, 1) and term.table.count(1) == 1:
            return (value == int(inputs[term.table.index(1)])).astype(self.dtype)
        first, last = int(inputs[0]), int(inputs[-1])
        if last - first > _MAX_DIRECT_LOOKUP:
            return outputs[np.searchsorted(inputs, value)]
        direct = np.zeros(last - first + 1, self.dtype)
        direct[inputs - first] = outputs
        return direct.take(value - first)
