"""Lists whose members may be unknown, or may not be there."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations as plain_combinations
from itertools import islice
from math import comb
from typing import Any

from ...errors import CuesmithError
from ...score.model import Motif
from .effort import paced, spend
from .logic import Truth, as_truth, both, choice, every, implies, largest, negate, some
from .maybe import NOTHING, Maybe, only_if, pick, split, truth_of
from .operations import check_length, equal, operate, transform
from .unknown import (
    Number,
    Unknown,
    as_number,
    as_whole,
    bounds,
    describe,
    possible_values,
    sealed,
    weighted_sum,
)


def members(source: Any) -> list[Any]:
    """The members of a list, or the notes of a piece of score."""
    if isinstance(source, Motif):
        raise CuesmithError(f"Write given(…) around the motif '{source.name}', to make it part of a score.")
    if isinstance(source, list | tuple | range):
        spend(1 + len(source) / 4)
        return [member for member in source if member is not NOTHING]
    if type(source) is Maybe:
        inside = [] if source is NOTHING else members(source.value)
        return members([only_if(source.exists, member) for member in inside])
    if hasattr(source, "notes"):
        return members(source.notes)
    raise CuesmithError(f"Expected a list or some music, not {describe(source)}.")


def flatten(source: Any) -> list[tuple[Any, Truth]]:
    """Each value in lists within lists, and whether it is there."""
    found: list[tuple[Any, Truth]] = []
    waiting = [source]
    lists_opened = 0
    while waiting:
        value, exists = split(member := waiting.pop())
        if isinstance(value, list | tuple | range):
            waiting += reversed(members(member))
            check_length(max(lists_opened := lists_opened + 1, len(found) + len(waiting)))
        elif exists is not False:
            found.append((value, exists))
    spend(2 * len(found))
    return found


def _numbers(sources: Any) -> list[tuple[Number, Truth]]:
    return [(as_number(value), exists) for value, exists in flatten(sources)]


def length(source: Any) -> Number:
    """How many members are there."""
    return weighted_sum((split(member)[1], 1) for member in members(source))


def total(*sources: Any) -> Number:
    return weighted_sum((choice(exists, number, 0), 1) for number, exists in _numbers(sources))


def count(*sources: Any) -> Number:
    """How many truths hold."""
    return weighted_sum((both(exists, truth_of(value)), 1) for value, exists in flatten(sources))


def mean(*sources: Any) -> Any:
    size = count([exists for _, exists in flatten(sources)])
    return only_if(operate(">", size, 0), operate("/", total(sources), largest((size, 1))))


def all_of(*sources: Any) -> Truth:
    return every(implies(exists, truth_of(value)) for value, exists in flatten(sources))


def any_of(*sources: Any) -> Truth:
    return some(both(exists, truth_of(value)) for value, exists in flatten(sources))


def highest(*sources: Any) -> Any:
    numbers = _numbers(sources)
    if not numbers:
        return NOTHING
    floor = min(bounds(number)[0] for number, _ in numbers)
    top = largest([choice(exists, number, floor) for number, exists in numbers])
    return only_if(some(exists for _, exists in numbers), top)


def lowest(*sources: Any) -> Any:
    opposites = [only_if(exists, operate("-", 0, number)) for number, exists in _numbers(sources)]
    return operate("-", 0, highest(opposites))


def distinct(source: Any) -> Truth:
    """Whether no two members are equal."""
    values = members(source)
    check_length(comb(len(values), 2))
    # No search sees quickly that thirteen notes cannot share twelve pitches.
    unknowns = [value for value in values if isinstance(value, Unknown)]
    if len({possible for value in unknowns for possible in possible_values(value)}) < len(unknowns):
        return False
    return every(negate(equal(*two)) for two in paced(list(plain_combinations(values, 2))))


def one_highest_so_far(source: Any) -> list[Truth]:
    """For each member, whether the highest value up to there comes once."""
    numbers = _numbers(source)
    top: Number = min((bounds(number)[0] for number, _ in numbers), default=0) - 1
    floor, is_alone = top, as_truth(False)
    truths = []
    for number, exists in numbers:
        number = choice(exists, number, floor)
        is_alone = some((operate(">", number, top), both(is_alone, operate("<", number, top))))
        top = largest((top, number))
        truths.append(is_alone)
    return truths


def has_one_highest(source: Any) -> Truth:
    """Whether the highest value comes once. It goes along the list, so a search can forget what is behind."""
    return [False, *one_highest_so_far(source)][-1]


def _is_packed(values: list[Any]) -> bool:
    """Whether members can be missing only from the end."""
    present = [split(value)[1] for value in values]
    return all(both(present[place], negate(present[place - 1])) is False for place in range(1, len(values)))


def packed(source: Any) -> list[Any]:
    """The same list, with each member that is there at its true place."""
    values = members(source)
    if _is_packed(values):
        return values
    check_length(len(values) ** 2)
    options: list[list[tuple[Truth, Any]]] = [[] for _ in values]
    earlier: Number = 0
    for value in values:
        for place in possible_values(earlier):
            options[int(place)].append((equal(earlier, place), value))
        earlier = sealed(weighted_sum(((earlier, 1), (split(value)[1], 1))))
    return members([pick(row) for row in options])


def reverse(source: Any) -> list[Any]:
    return members(source)[::-1]


def first_of(values: Iterable[Any]) -> Any:
    """The first value that is there. It reads no further than it must."""
    options = []
    none_yet: Truth = True
    for value in values:
        member, exists = split(value)
        options.append((both(none_yet, exists), member))
        if (none_yet := both(none_yet, negate(exists))) is False:
            break
    return pick(options, one_holds=none_yet is False)


def first(source: Any) -> Any:
    return first_of(members(source))


def last(source: Any) -> Any:
    return first(reverse(source))


def member_at(source: Any, index: Any) -> Any:
    """The member at a place counted from 0, or from -1 at the end. A list of places gives a list."""
    if isinstance(index, list | tuple | range):
        return [member_at(source, place) for place in index]
    index, exists = split(index)
    if exists is False:
        return NOTHING
    if not isinstance(index, Unknown):
        place = as_whole(index, "A place in a list")
        values, place = (members(source), place) if place >= 0 else (reverse(source), -1 - place)
        # Past this many members that are sure to be there, none can have the place.
        sure = (end for end, value in enumerate(values, 1) if type(value) is not Maybe)
        values = values[: next(islice(sure, min(place, len(values)), None), len(values))]
        values = packed(values) if place else [first_of(values)]
        return only_if(exists, values[place]) if place < len(values) else NOTHING
    places = [as_whole(place, "A place in a list") for place in possible_values(index)]
    return only_if(exists, _gathered(index, {place: member_at(source, place) for place in places}))


def _gathered(index: Unknown, by_place: dict[int, Any]) -> Any:
    values = list(by_place.values())
    if all(isinstance(value, int | Fraction) for value in values):
        return transform(by_place.__getitem__, index)
    if all(isinstance(value, list) and len(value) == len(values[0]) for value in values):
        return [
            _gathered(index, dict(zip(by_place, column, strict=True))) for column in zip(*values, strict=True)
        ]
    return pick([(equal(index, place), value) for place, value in by_place.items()], one_holds=True)


def runs(source: Any, size: int) -> list[Any]:
    """Every `size` members in a row, passing over those that are not there."""
    values = [split(member) for member in members(source)]
    size = as_whole(size, "The length of a run")
    if size < 1:
        raise CuesmithError("A run has at least one member.")
    growing = [([value], exists, place) for place, (value, exists) in enumerate(values)]
    for _ in range(min(size - 1, len(values))):
        longer: list[tuple[list[Any], Truth, int]] = []
        for run, exists, end in growing:
            for place in range(end + 1, len(values)):
                value, is_there = values[place]
                if (whole := both(exists, is_there)) is not False:
                    spend(1 + len(run) / 8)
                    longer.append(([*run, value], whole, place))
                if (exists := both(exists, negate(is_there))) is False:
                    break
            check_length(len(longer))
        growing = longer
    return [only_if(exists, run) for run, exists, _ in growing]


def together_if_all(values: Any) -> Any:
    """A list that is there only where each of its members is."""
    parts = [split(value) for value in values]
    return only_if(every(exists for _, exists in parts), [value for value, _ in parts])


def combinations(source: Any, size: int = 2) -> list[Any]:
    """Every choice of `size` members, in their order."""
    values, size = members(source), max(0, as_whole(size, "The size of a combination"))
    if size > len(values):
        return []
    spend(min(size, len(values) - size) ** 2)
    check_length(number := comb(len(values), size))
    spend(number * size)
    return members([together_if_all(chosen) for chosen in plain_combinations(values, size)])


def same_place(*sources: Any) -> list[Any]:
    """The first members of each list, then the second, as far as the shortest list goes."""
    return members([together_if_all(row) for row in zip(*map(packed, sources), strict=False)])
