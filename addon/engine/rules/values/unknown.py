"""Exact numbers that the search decides. A truth is a number that is 0 or 1."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import Any

from ...errors import CuesmithError, LimitError
from .effort import spend
from .symbolic import Symbolic
from .terms import ZERO, Term, View, derive

MAX_DOMAIN_SIZE = 4096
MAX_TABLE_SIZE = 200_000
_FLOAT_DENOMINATOR = 10**6
_STEPS_A_FRACTION = 8

Exact = int | Fraction


class Unknown(Symbolic):
    """`(term * scale + offset) / denominator`."""

    __slots__ = ("denominator", "is_sealed", "offset", "scale", "term")

    def __init__(self, term: Term, scale: int = 1, offset: int = 0, denominator: int = 1) -> None:
        common = 1 if denominator == 1 else gcd(scale, offset, denominator)
        self.term = term
        self.scale = scale // common
        self.offset = offset // common
        self.denominator = denominator // common
        self.is_sealed = False
        """A sealed sum stays one part of the sums that it enters."""

    def at(self, term_value: int) -> Exact:
        """This number, where its term has `term_value`."""
        numerator = term_value * self.scale + self.offset
        return numerator if self.denominator == 1 else ratio(numerator, self.denominator)

    def __repr__(self) -> str:
        return "<unknown from {} to {}>".format(*bounds(self))


Number = Exact | Unknown


def ratio(numerator: Exact, denominator: Exact) -> Exact:
    value = Fraction(numerator, denominator)
    return value.numerator if value.denominator == 1 else value


def describe(value: Any) -> str:
    """A value as a message names it."""
    if isinstance(value, str):
        return f'the text "{value[:40]}"'
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float | Fraction):
        return str(value)
    if type(value) in (list, tuple, range):
        return "a list"
    return "an unknown number" if isinstance(value, Unknown) else f"a {type(value).__name__.lower()}"


def as_number(value: Any) -> Number:
    if isinstance(value, int | Unknown | Fraction):
        return value
    if isinstance(value, float) and abs(value) < float("inf"):
        return ratio(Fraction(value).limit_denominator(_FLOAT_DENOMINATOR), 1)
    hint = " Is .pitch missing?" if hasattr(type(value), "pitch_class") else ""
    raise CuesmithError(f"Expected a number, not {describe(value)}.{hint}")


def as_known(value: Any, what: str = "This") -> Exact:
    number = as_number(value)
    if isinstance(number, Unknown):
        raise CuesmithError(f"{what} must be known before the search.")
    return number


def as_whole(value: Any, what: str = "This") -> int:
    number = as_known(value, what)
    if number.denominator != 1:
        raise CuesmithError(f"{what} must be a whole number, not {number}.")
    return int(number)


def bounds(number: Number) -> tuple[Exact, Exact]:
    if not isinstance(number, Unknown):
        return number, number
    first, last = number.at(number.term.values[0]), number.at(number.term.values[-1])
    return (first, last) if number.scale > 0 else (last, first)


def possible_values(number: Number) -> list[Exact]:
    if not isinstance(number, Unknown):
        return [number]
    _check_table_size(number.term)
    if number.denominator == 1:
        scale, offset = number.scale, number.offset
        return [value * scale + offset for value in number.term.values]
    spend(_STEPS_A_FRACTION * len(number.term.values))
    return [number.at(value) for value in number.term.values]


def value_of(number: Number, known: Mapping[Term, int]) -> Exact:
    return number.at(known[number.term]) if isinstance(number, Unknown) else number


def unknown(domain: Sequence[Any]) -> Number:
    """A new unknown that takes one of the values in `domain`."""
    if not isinstance(domain, list | tuple | range) or not domain:
        raise CuesmithError("A domain is a list or a range with at least one value, such as 60..72.")
    if len(domain) > MAX_DOMAIN_SIZE:
        raise LimitError(f"A domain holds at most {MAX_DOMAIN_SIZE:,} values.")
    spend(len(domain) / 2)
    values = sorted({as_known(value, "Each value of a domain") for value in domain})
    if len(values) == 1:
        return values[0]
    denominator = lcm(*(value.denominator for value in values))
    return Unknown(Term("variable", tuple(int(value * denominator) for value in values)), 1, 0, denominator)


def weighted_sum(parts: Iterable[tuple[Number, Exact]]) -> Number:
    """The sum of each number times its factor."""
    constant = 0
    scales: dict[Term, int] = {}
    # Over one denominator all is whole, and whole numbers add many times faster than fractions.
    parts = list(parts)
    denominator = lcm(*[number.denominator * factor.denominator for number, factor in parts])
    for number, share in parts:
        factor = share.numerator * (denominator // (number.denominator * share.denominator))
        if not isinstance(number, Unknown):
            constant += number.numerator * factor
            continue
        constant += number.offset * factor
        factor *= number.scale
        if number.term.kind == "sum" and not number.is_sealed:
            for term, scale, _ in number.term.views:
                scales[term] = scales.get(term, 0) + scale * factor
        else:
            scales[number.term] = scales.get(number.term, 0) + factor
    pairs = sorted((term.serial, term, scale) for term, scale in scales.items() if scale)
    if not pairs:
        return constant if denominator == 1 else ratio(constant, denominator)
    common = gcd(*scales.values()) * (1 if pairs[0][2] > 0 else -1)
    views = tuple([View(term, scale // common) for _, term, scale in pairs])
    term = views[0].term if len(views) == 1 else derive("sum", views)
    return Unknown(term, common, constant, denominator)


def sealed(number: Number) -> Number:
    """`number` as one part of later sums. A start time would else spread into every earlier duration."""
    if isinstance(number, Unknown):
        number = Unknown(number.term, number.scale, number.offset, number.denominator)
        number.is_sealed = True
    return number


def _check_table_size(term: Term) -> None:
    spend(len(term.values) / 2)
    if len(term.values) > MAX_TABLE_SIZE:
        raise LimitError(f"An unknown here could take more than {MAX_TABLE_SIZE:,} different values.")


def tabulated(term: Term, outputs: Sequence[Exact]) -> Number:
    """The number that is `outputs[i]` where `term` takes its `i`th value."""
    different = set(outputs)
    first = outputs[0]
    if len(different) == 1:
        return first
    denominator = lcm(*[output.denominator for output in different])
    if len(different) > 2:
        table = tuple(outputs) if denominator == 1 else (output * denominator for output in outputs)
        return Unknown(derive("table", (View(term),), tuple(map(int, table))), 1, 0, denominator)
    # Each way of splitting the values in two is one term, shared by a truth and its opposite.
    (other,) = different - {first}
    if term.values != (0, 1):
        term = derive("table", (View(term),), tuple([0 if output == first else 1 for output in outputs]))
    return Unknown(term, int((other - first) * denominator), int(first * denominator), denominator)


def apply(function: Callable[[Any], Exact], number: Number) -> Number:
    """`function` of `number`, for any function of one known number."""
    if not isinstance(number, Unknown):
        return function(number)
    term = number.term
    outputs = list(map(function, possible_values(number)))
    if term.kind != "table":
        return tabulated(term, outputs)
    by_value = dict(zip(term.values, outputs, strict=True))
    return tabulated(term.views[0].term, [by_value[value] for value in term.table])


def at_most_zero(number: Number) -> Number:
    """Whether `number <= 0`, without a call for each of its values."""
    if not isinstance(number, Unknown) or number.term.kind == "table":
        return apply(lambda value: value <= 0, number)
    _check_table_size(number.term)
    values, rises = number.term.values, number.scale > 0
    last_below = -number.offset // number.scale if rises else (number.offset - 1) // -number.scale
    below = bisect_right(values, last_below)
    return tabulated(number.term, [rises] * below + [not rises] * (len(values) - below))


def whole_views(numbers: Sequence[Number]) -> tuple[tuple[View, ...], int]:
    """`numbers` as views, and the denominator that they share."""
    denominator = lcm(*[number.denominator for number in numbers])
    views = []
    for number in numbers:
        if isinstance(number, Unknown):
            factor = denominator // number.denominator
            views.append(View(number.term, number.scale * factor, number.offset * factor))
        else:
            views.append(View(ZERO, 1, int(number * denominator)))
    return tuple(views), denominator
