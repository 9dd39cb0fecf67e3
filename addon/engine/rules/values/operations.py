"""The operators of the rule language, on values that are known, unknown or perhaps not there."""

import operator
from collections.abc import Callable
from fractions import Fraction
from math import lcm
from typing import Any

from ...errors import CuesmithError, LimitError
from .effort import spend
from .logic import Truth, as_truth, both, every, implies, negate, some
from .maybe import NOTHING, Maybe, OneOf, only_if, pick, split, truth_of
from .unknown import (
    Exact,
    Number,
    Unknown,
    apply,
    as_number,
    as_whole,
    at_most_zero,
    describe,
    possible_values,
    ratio,
    weighted_sum,
)

MAX_LIST_LENGTH = 200_000
MAX_FACTOR_VALUES = 256
_MAX_BITS = 256
_LISTS = (list, tuple, range)
_NUMBERS = (int, Unknown, Fraction, float)


def check_length(length: int) -> None:
    if length > MAX_LIST_LENGTH:
        raise LimitError(f"A list holds at most {MAX_LIST_LENGTH:,} values.")


def _power(base: Exact, exponent: Exact) -> Exact:
    whole = as_whole(exponent, "An exponent")
    if abs(whole) > _MAX_BITS:
        raise LimitError(f"An exponent can be at most {_MAX_BITS}.")
    return ratio(Fraction(base) ** whole, 1)


_ARITHMETIC: dict[str, Callable[[Any, Any], Exact]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": ratio,
    "//": operator.floordiv,
    "%": operator.mod,
    "^": _power,
}
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def _calculate(sign: str, left: Number, right: Number) -> Number:
    function = _ARITHMETIC[sign]
    if not isinstance(left, Unknown) and not isinstance(right, Unknown):
        result = function(left, right)
        if max(result.numerator.bit_length(), result.denominator.bit_length()) > _MAX_BITS:
            raise LimitError("This number has grown too large.")
        return result
    if sign in "+-":
        return weighted_sum(((left, 1), (right, 1 if sign == "+" else -1)))
    if not isinstance(right, Unknown):
        if sign in ("*", "/"):
            return weighted_sum(((left, function(1, right)),))
        if sign != "^" and (common := lcm(left.denominator, right.denominator)) > 1:
            # In whole numbers, as a start time can take thousands of values and fractions are slow.
            whole = _calculate(sign, _calculate("*", left, common), int(right * common))
            return _calculate("/", whole, common) if sign == "%" else whole
        return apply(lambda value: function(value, right), left)
    if not isinstance(left, Unknown):
        return (
            _calculate(sign, right, left)
            if sign == "*"
            else apply(lambda value: function(left, value), right)
        )
    if sign == "*" and len(left.term.values) < len(right.term.values):
        left, right = right, left
    if len(right.term.values) > MAX_FACTOR_VALUES:
        raise LimitError(
            f"With '{sign}' between two unknowns, one may take at most {MAX_FACTOR_VALUES} values."
        )
    cases = [(equal(right, value), _calculate(sign, left, value)) for value in possible_values(right)]
    return pick(cases, one_holds=True)


def _ordered(sign: str, left: Number, right: Number) -> Truth:
    if not isinstance(left, Unknown) and not isinstance(right, Unknown):
        return _ORDERS[sign](left, right)
    direction = 1 if sign in ("<=", ">") else -1
    holds = as_truth(at_most_zero(weighted_sum(((left, direction), (right, -direction)))))
    return holds if "=" in sign else negate(holds)


def equal(left: Any, right: Any) -> Truth:
    """Whether two values are there and equal. Lists are compared place by place."""
    spend(2)
    if isinstance(left, _NUMBERS) and isinstance(right, _NUMBERS):
        if not isinstance(left, Unknown) and not isinstance(right, Unknown):
            return bool(left == right)
        difference = weighted_sum(((as_number(left), 1), (as_number(right), -1)))
        if isinstance(difference, Unknown):  # its numerator is zero just as often, and needs no fractions
            difference = Unknown(difference.term, difference.scale, difference.offset)
        return as_truth(apply(operator.not_, difference))
    if type(left) is Maybe or type(right) is Maybe:
        return operate("=", left, right)
    if isinstance(left, _LISTS) and isinstance(right, _LISTS):
        from .lists import packed  # which is built on these operators

        left, right = packed(left), packed(right)
        longest = max(len(left), len(right))
        places = zip(*([*row, *[NOTHING] * (longest - len(row))] for row in (left, right)), strict=True)
        return every(implies(some((split(a)[1], split(b)[1])), equal(a, b)) for a, b in places)
    for one, other in ((left, right), (right, left)):
        if isinstance(one, OneOf):
            return some(both(chosen, equal(option, other)) for chosen, option in one.options)
        if isinstance(one, (*_NUMBERS, *_LISTS)):
            raise CuesmithError(f"Cannot compare {describe(one)} with {describe(other)}.")
    return bool(left == right)


def _member(value: Any, options: Any) -> Truth:
    if not isinstance(options, _LISTS):
        raise CuesmithError(f"Expected a list after 'in', not {describe(options)}.")
    spend(len(options) / 4)
    if isinstance(value, _NUMBERS) and all(isinstance(option, int | Fraction) for option in options):
        return as_truth(apply(frozenset(options).__contains__, as_number(value)))
    return some(equal(value, option) for option in options)


def _compare(sign: str, left: Any, right: Any) -> Truth:
    if sign in _ORDERS:
        return _ordered(sign, as_number(left), as_number(right))
    holds = equal(left, right) if sign in ("=", "!=") else _member(left, right)
    return holds if sign in ("=", "in") else negate(holds)


def operate(sign: str, left: Any, right: Any) -> Any:
    """`left sign right`, for the signs of the rule language."""
    spend(2)
    if sign == "and":
        return both(truth_of(left), truth_of(right))
    if sign == "or":
        return some((truth_of(left), truth_of(right)))
    if sign == "implies":
        return implies(truth_of(left), truth_of(right))
    if type(left) is Maybe or type(right) is Maybe:
        (left, left_exists), (right, right_exists) = split(left), split(right)
        exists = both(left_exists, right_exists)
        result = NOTHING if exists is False else only_if(exists, operate(sign, left, right))
        return result if sign in _ARITHMETIC else truth_of(result)
    if sign not in _ARITHMETIC:
        return _compare(sign, left, right)
    if sign == "+" and isinstance(left, _LISTS) and isinstance(right, _LISTS):
        check_length(len(left) + len(right))
        spend((len(left) + len(right)) / 8)
        return [*left, *right]
    try:
        return _calculate(sign, as_number(left), as_number(right))
    except ZeroDivisionError:
        raise CuesmithError("This divides by zero, or by an unknown that could be zero.") from None


def transform(function: Callable[[Any], Exact], value: Any) -> Any:
    """Any function of one known number, of a value that may be unknown or not there."""
    value, exists = split(value)
    return NOTHING if exists is False else only_if(exists, apply(function, as_number(value)))


def absolute(value: Any) -> Any:
    return transform(abs, value)


def sign_of(value: Any) -> Any:
    """-1, 0 or 1."""
    return transform(lambda number: (number > 0) - (number < 0), value)


def choose(condition: Any, when_true: Any, when_false: Any) -> Any:
    """If, then, else, where the condition may be unknown."""
    holds = truth_of(condition)
    return pick(((holds, when_true), (negate(holds), when_false)), one_holds=True)
