"""Values that may not be there, and objects of which it is unknown which one is meant.

Arithmetic on a value that is not there gives none, and a comparison with it is false. In a list, it
is left out. This is how the number of notes, and who sounds with whom, can stay unknown.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from ...errors import CuesmithError
from .logic import Truth, as_truth, both, choice, some
from .symbolic import Symbolic
from .unknown import Unknown, describe


class Maybe(Symbolic):
    """`value` where `exists` holds, and nothing elsewhere."""

    __slots__ = ("exists", "value")

    def __init__(self, value: Any, exists: Truth) -> None:
        self.value = value
        self.exists = exists

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self if self.exists is False else only_if(self.exists, getattr(self.value, name))

    def __iter__(self) -> Iterator[Any]:
        return iter(()) if self.exists is False else (only_if(self.exists, part) for part in self.value)


NOTHING = Maybe(None, False)


def only_if(condition: Truth, value: Any) -> Any:
    """`value` where `condition` holds, and nothing elsewhere."""
    if condition is True:
        return value
    value, exists = split(value)
    exists = both(as_truth(condition), exists)
    return NOTHING if exists is False else value if exists is True else Maybe(value, exists)


def split(value: Any) -> tuple[Any, Truth]:
    """What `value` is if it is there, and whether it is."""
    return (value.value, value.exists) if type(value) is Maybe else (value, True)


def truth_of(value: Any) -> Truth:
    """`value` as a truth. One that is not there is false."""
    value, exists = split(value)
    return exists is not False and both(exists, as_truth(value))


class OneOf:
    """The one of several objects whose condition holds."""

    def __init__(self, options: Sequence[tuple[Truth, Any]]) -> None:
        self.options = options

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return pick([(chosen, getattr(option, name)) for chosen, option in self.options], one_holds=True)


def pick(options: Sequence[tuple[Truth, Any]], *, one_holds: bool = False) -> Any:
    """The option whose condition holds, where no two hold at once."""
    live = []
    for chosen, option in options:
        value, exists = split(option)
        one_holds = one_holds and exists is True
        if (chosen := both(chosen, exists)) is not False:
            live.append((chosen, value))
    if not live:
        return NOTHING
    return only_if(one_holds or some(chosen for chosen, _ in live), _merged(live))


def _merged(options: Sequence[tuple[Truth, Any]]) -> Any:
    values = [value for _, value in options]
    if len(values) == 1:
        return values[0]
    if all(isinstance(value, int | Fraction | Unknown) for value in values):
        number = values[-1]
        for chosen, value in options[:-1]:
            number = choice(chosen, value, number)
        return number
    if all(isinstance(value, list | tuple | range) for value in values):
        return [
            pick(
                [(chosen, row[place] if place < len(row) else NOTHING) for chosen, row in options],
                one_holds=True,
            )
            for place in range(max(map(len, values)))
        ]
    for value in values:
        if isinstance(value, int | Fraction | Unknown | list | tuple | range):
            raise CuesmithError(
                f"An unknown cannot choose between {describe(value)} and another kind of value."
            )
    return OneOf(options)
