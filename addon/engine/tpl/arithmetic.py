"""Operators on a script's values. Whole numbers and fractions stay exact."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ..errors import CuesmithError, LimitError
from .limits import MAX_NUMBER
from .values import REAL_TYPES, Ambiguous, Real, as_list, as_number, as_pitch, check_list_size, folded

_MAX_EXACT_EXPONENT = 64
_HIGHEST_PITCH = 127
_PLAINLY_NEARER = 8


def _divide(left: Real, right: Real) -> Real:
    return Fraction(left, right) if isinstance(left, int) and isinstance(right, int) else left / right


def _power(base: Real, exponent: Real) -> Real:
    if isinstance(exponent, int) and abs(exponent) <= _MAX_EXACT_EXPONENT and not isinstance(base, float):
        return Fraction(base) ** exponent
    return math.pow(base, exponent)


ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "//": operator.floordiv,
    "%": operator.mod,
    "^": _power,
}
_ORDER = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def tidy(number: Real) -> Real:
    """`number` in its simplest type, and within the size that keeps arithmetic fast."""
    if isinstance(number, Fraction):
        numerator, denominator = number.as_integer_ratio()
        if denominator == 1:
            number = numerator
        elif denominator > MAX_NUMBER:
            number = numerator / denominator
        elif abs(numerator) <= MAX_NUMBER:
            return number
    if not -MAX_NUMBER <= number <= MAX_NUMBER:
        raise OverflowError
    return number


def calculate(function: Callable[..., Any], *operands: Any) -> Any:
    """Apply a function of numbers, to both readings where an operand is `E`."""
    try:
        for operand in operands:
            if type(operand) not in REAL_TYPES:
                return _calculate_both_readings(function, operands)
        return tidy(function(*operands))
    except ZeroDivisionError:
        raise CuesmithError("This divides by zero.") from None
    except OverflowError:
        raise LimitError(f"Numbers can be at most {MAX_NUMBER:.0e} in size.") from None
    except ValueError:
        raise CuesmithError("This has no value among the real numbers.") from None


def _calculate_both_readings(function: Callable[..., Any], operands: tuple[Any, ...]) -> Any:
    both = [
        (operand.pitch, operand.beats) if isinstance(operand, Ambiguous) else (as_number(operand),) * 2
        for operand in operands
    ]
    results, failure = [], None
    for reading in zip(*both, strict=True):
        try:
            results.append(tidy(function(*reading)))
        except (ArithmeticError, ValueError) as error:
            failure = error
    if failure and not results:
        raise failure
    return results[0] if results[0] == results[-1] else Ambiguous(*results)


def _alike(left: Any, right: Any) -> tuple[Any, Any]:
    """A typed 0.3 is exact and a measured one is not, yet they must compare as the same."""
    if type(left) is float and type(right) is Fraction:
        return left, float(right)
    return (float(left), right) if type(right) is float and type(left) is Fraction else (left, right)


def equal(left: Any, right: Any) -> bool:
    """Whether two values are the same. `E` equals both E4 and 1/2."""
    if isinstance(left, str) and isinstance(right, str):
        return folded(left) == folded(right)
    if isinstance(left, tuple) and isinstance(right, tuple):
        return len(left) == len(right) and all(map(equal, left, right))
    if isinstance(left, Ambiguous):
        return equal(right, left.pitch) or equal(right, left.beats)
    return equal(right, left) if isinstance(right, Ambiguous) else operator.eq(*_alike(left, right))


def compare(symbol: str, left: Any, right: Any) -> bool:
    if symbol in ("=", "!="):
        return equal(left, right) == (symbol == "=")
    if symbol in ("in", "not in"):
        return any(equal(left, item) for item in as_list(right)) == (symbol == "in")
    if left is None or right is None:
        return False
    if type(left) in REAL_TYPES and type(right) in REAL_TYPES:
        return _ORDER[symbol](*_alike(left, right))
    left, right = _read_beside(left, right), _read_beside(right, left)
    # Otherwise, with E the answer stands only if both readings give it.
    return bool(as_number(calculate(lambda *pair: int(_ORDER[symbol](*pair)), left, right)))


def _read_beside(value: Any, other: Any) -> Any:
    """`E` as the pitch or the length that it plainly is beside a number: `E < C5`, but `E < Q`."""
    if not isinstance(value, Ambiguous) or type(other) not in REAL_TYPES:
        return value
    from_pitch, from_beats = abs(value.pitch - other), abs(value.beats - other)
    if from_pitch < from_beats and other <= _HIGHEST_PITCH:
        return value.pitch
    return value.beats if from_beats * _PLAINLY_NEARER < from_pitch else value


def count_up(first: Any, last: Any) -> tuple[Real, ...]:
    """The list `first..last`."""
    first, last = as_pitch(first), as_pitch(last)
    return tuple(first + index for index in range(check_list_size(math.floor(last - first) + 1)))
