"""And, or, not, choice and maximum, on truths and numbers that may be unknown."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...errors import CuesmithError
from .effort import spend
from .terms import Term, View, derive
from .unknown import (
    Number,
    Unknown,
    apply,
    bounds,
    describe,
    possible_values,
    tabulated,
    whole_views,
)

Truth = bool | Unknown


def as_truth(value: Any) -> Truth:
    """`value` as a bool, or as an unknown whose term is 0 or 1."""
    if isinstance(value, Unknown):
        plain = (value.scale, value.offset) in ((1, 0), (-1, 1)) and value.denominator == 1
        if plain and value.term.values == (0, 1):
            return value
        if set(possible_values(value)) <= {0, 1}:
            return as_truth(apply(bool, value))
    elif isinstance(value, int) and value in (0, 1):
        return bool(value)
    raise CuesmithError(f"Expected true or false, not {describe(value)}.")


def negate(truth: Truth) -> Truth:
    return Unknown(truth.term, -truth.scale, 1 - truth.offset) if isinstance(truth, Unknown) else not truth


def _allowed_values(view: View) -> list[bool]:
    """For each value of the term that `view` is a truth about, whether the truth holds."""
    table = view.term.table or (0, 1)
    return [output != view.offset for output in table]


def every(truths: Iterable[Truth]) -> Truth:
    about: dict[Term, list[View]] = {}
    for truth in truths:
        if not isinstance(truth, Unknown):
            if not truth:
                return False
            continue
        term = truth.term
        nested = term.kind == "all" and truth.scale == 1
        spend(len(term.views) if nested else 1)
        for view in term.views if nested else (View(term, truth.scale, truth.offset),):
            subject = view.term.views[0].term if view.term.kind == "table" else view.term
            about.setdefault(subject, []).append(view)
    parts = []
    for subject, views in about.items():
        if len(views) == 1:
            parts.append(views[0])
            continue
        # Truths about one term merge into one, which the searches see through better.
        merged = tabulated(subject, list(map(all, zip(*map(_allowed_values, views), strict=True))))
        if isinstance(merged, Unknown):
            parts.append(View(merged.term, merged.scale, merged.offset))
        elif not merged:
            return False
    if len(parts) <= 1:
        return Unknown(*parts[0]) if parts else True
    return Unknown(derive("all", tuple(sorted(parts, key=lambda view: view.term.serial))))


def some(truths: Iterable[Truth]) -> Truth:
    return negate(every(map(negate, truths)))


def both(first: Truth, second: Truth) -> Truth:
    if first is True or second is False:
        return second
    return first if second is True or first is False else every((first, second))


def implies(premise: Truth, conclusion: Truth) -> Truth:
    return negate(both(premise, negate(conclusion)))


def choice(condition: Truth, when_true: Number, when_false: Number) -> Number:
    if not isinstance(condition, Unknown):
        return when_true if condition else when_false
    if not isinstance(when_true, Unknown) and not isinstance(when_false, Unknown):
        return apply(lambda holds: when_true if holds else when_false, condition)
    if all(set(bounds(number)) <= {0, 1} and number.denominator == 1 for number in (when_true, when_false)):
        return some((both(condition, as_truth(when_true)), both(negate(condition), as_truth(when_false))))
    views, denominator = whole_views((when_true, when_false))
    if views[0] == views[1]:
        return when_true
    test = View(condition.term, condition.scale, condition.offset)
    return Unknown(derive("choice", (test, *views)), 1, 0, denominator)


def largest(numbers: Sequence[Number]) -> Number:
    surest = max(numbers, key=lambda number: bounds(number)[0])
    floor = bounds(surest)[0]
    rivals = [number for number in numbers if number is not surest and bounds(number)[1] > floor]
    if not rivals:
        return surest
    views, denominator = whole_views([surest, *rivals])
    return Unknown(derive("max", tuple(dict.fromkeys(views))), 1, 0, denominator)
