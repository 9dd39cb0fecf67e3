"""Ways to pick the notes that a rule applies to. Each gives a list whose members may be uncertain."""

import re
from math import inf
from typing import Any

from ...errors import CuesmithError
from ..values import lists
from ..values.effort import paced, spend
from ..values.logic import Truth, both, every
from ..values.maybe import NOTHING, only_if, split
from ..values.operations import check_length, operate
from ..values.unknown import as_number, bounds
from .containers import Container
from .item import Item, widest_span

MAX_PATTERN_SIGNS = 64


def voices(music: Any) -> list[Any]:
    """The notes of each voice. A list of notes is one voice; a list of lists or containers, several."""
    value, exists = split(music)
    if not isinstance(value, Item):
        parts = lists.members(music)
        is_nested = all(isinstance(part, list | Container) for part in parts)
        return list(map(lists.members, parts)) if is_nested else [parts]
    rows = [lists.members(row) for row in value.voices.values()]
    return lists.members(
        [only_if(both(exists, lists.any_of([split(note)[1] for note in row])), row) for row in rows]
    )


def _lines(music: Any) -> list[Any]:
    return voices(music) if isinstance(split(music)[0], Item) else [lists.members(music)]


def runs(music: Any, size: int) -> list[Any]:
    """Melodic context: every `size` notes in a row within a voice, or members in a row in a list."""
    return [run for line in _lines(music) for run in lists.runs(line, size)]


def pairs(music: Any) -> list[Any]:
    return runs(music, 2)


def pitches(music: Any) -> list[Any]:
    return [_read(note, "pitch") for note in lists.members(music)]


def durations(music: Any) -> list[Any]:
    return [_read(note, "duration") for note in lists.members(music)]


def amplitudes(music: Any) -> list[Any]:
    return [_read(note, "amplitude") for note in lists.members(music)]


def _read(item: Any, name: str) -> Any:
    try:
        return getattr(item, name)
    except AttributeError:
        raise CuesmithError(f"Expected something with a {name}, such as a note.") from None


def overlap(first: Any, second: Any) -> Truth:
    """Whether two items sound at the same moment."""
    starts_in_time = operate("<", _read(first, "start"), _read(second, "end"))
    if starts_in_time is False:
        return False
    return both(starts_in_time, operate("<", _read(second, "start"), _read(first, "end")))


def _span(item: Any) -> tuple[float, float]:
    if isinstance(known := split(item)[0], Item):
        return known.span
    return widest_span(*(split(_read(item, name))[0] for name in ("start", "end")))


def _near(firsts: list[Any], seconds: list[Any]) -> list[tuple[int, int]]:
    """The places of each two items that may touch in time. The rest need no thought."""
    spans = list(enumerate(map(_span, seconds)))
    spend(len(firsts) * len(seconds) / 8)
    places = []
    for place, (start, end) in enumerate(map(_span, firsts)):
        places += [(place, other) for other, span in spans if span[0] <= end and start <= span[1]]
        check_length(len(places))
    return places


def simultaneous(music: Any, other: Any = None) -> list[Any]:
    """Each two notes that sound together: one from each piece of music, or from any two voices of one."""
    found = []
    for upper, lower in lists.combinations(voices(music)) if other is None else [(music, other)]:
        uppers, lowers = lists.members(upper), lists.members(lower)
        for first, second in ((uppers[i], lowers[j]) for i, j in paced(_near(uppers, lowers))):
            found.append(only_if(overlap(first, second), [split(first)[0], split(second)[0]]))
        check_length(len(found))
    return lists.members(found)


def moves_together(upper: Any, lower: Any) -> list[Any]:
    """Two notes of one voice and two of another, wherever both voices move on at the same moment."""
    uppers, lowers = ([split(pair) for pair in pairs(voice)] for voice in (upper, lower))
    found = []
    for i, j in paced(_near(*([pair[1] for pair, _ in moves] for moves in (uppers, lowers)))):
        (above, is_above), (below, is_below) = uppers[i], lowers[j]
        if (at_once := operate("=", above[1].start, below[1].start)) is not False:
            found.append(only_if(every((is_above, is_below, at_once)), [*above, *below]))
    return lists.members(found)


def sounding(music: Any, time: Any) -> list[Any]:
    """The notes that sound at a time."""
    found = []
    earliest, latest = (-inf, inf) if time is NOTHING else map(float, bounds(as_number(split(time)[0])))
    for note in lists.members(music):
        start, end = _span(note)
        if start <= latest and earliest <= end:
            has_begun = operate("<=", _read(note, "start"), time)
            found.append(only_if(both(has_begun, operate("<", time, _read(note, "end"))), note))
    return lists.members(found)


def on_beats(music: Any, beats: Any) -> list[Any]:
    """Metric context: the notes that start on one of these beats of their bar, counted from 0."""
    notes = lists.members(music)
    return lists.members([only_if(operate("in", _read(note, "beat"), beats), note) for note in notes])


def match(music: Any, pattern: str) -> list[Any]:
    """Every way in which a whole voice fits a pattern: a word takes a note, ? skips one, * any number."""
    if not isinstance(pattern, str) or not re.fullmatch(r"[\w\s*?]*", pattern):
        raise CuesmithError('A pattern is text made of names, ? and *, such as "* a ? b *".')
    signs = re.findall(r"\w+|[*?]", pattern)
    if len(signs) > MAX_PATTERN_SIGNS:
        raise CuesmithError(f"A pattern has at most {MAX_PATTERN_SIGNS} signs.")
    return [found for line in _lines(music) for found in _matches(lists.packed(line), signs)]


def _matches(notes: list[Any], signs: list[str]) -> list[Any]:
    ends_freely = signs[-1:] == ["*"]
    ways: set[tuple[int, tuple[int, ...]]] = {(0, ())}  # notes used up, and the places taken
    for sign in signs[:-1] if ends_freely else signs:
        spend(len(ways))
        if sign == "*":
            check_length(sum(len(notes) + 1 - used for used, _ in ways))
            ways = {(stop, taken) for used, taken in ways for stop in range(used, len(notes) + 1)}
        else:
            ways = {(used + 1, taken + (used,) * (sign != "?")) for used, taken in ways if used < len(notes)}
    is_there = [True, *(split(note)[1] for note in notes), False]
    conditions: dict[tuple[int, ...], list[Any]] = {}
    for used, taken in sorted(ways):
        ends_here = ends_freely or operate("implies", is_there[used + 1], False)
        conditions.setdefault(taken, []).append(operate("and", is_there[used], ends_here))
    found = []
    for taken, fits in conditions.items():
        chosen = [split(notes[place])[0] for place in taken]
        found.append(only_if(lists.any_of(fits), chosen[0] if len(chosen) == 1 else chosen))
    return lists.members(found)
