"""The built-in functions that give values."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from ..errors import CuesmithError
from ..score.chords import parse_chord, parse_mode
from .arithmetic import calculate, tidy
from .limits import MAX_LIST_ITEMS
from .ticks import TICKS_PER_BEAT, ticks_to_beats
from .values import Real, as_list, as_number, as_pitch, as_text, as_whole_number
from .world import Event, World

_parsed_chord, _parsed_mode = lru_cache(256)(parse_chord), lru_cache(256)(parse_mode)


class Function(NamedTuple):
    compute: Callable[..., Any]
    """Takes the world, then the script's arguments."""
    fewest: int
    most: int


def _numeric(function: Callable[..., Any], count: int = 1) -> Function:
    return Function(lambda world, *numbers: calculate(function, *numbers), count, count)


def _items(world: World, arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """Several arguments and one list mean the same."""
    items = arguments[0] if len(arguments) == 1 and isinstance(arguments[0], tuple) else arguments
    if not items:
        raise CuesmithError("The list is empty.")
    return items


def _over_items(function: Callable[..., Any]) -> Function:
    def compute(world: World, *arguments: Any) -> Any:
        items = _items(world, arguments)
        world.spend(len(items) // 4)
        return calculate(lambda *numbers: function(numbers), *items)

    return Function(compute, 1, MAX_LIST_ITEMS)


def _random(world: World, *bounds: Any) -> Real:
    if not bounds:
        return world.dice.share()
    if len(bounds) == 1:
        raise CuesmithError("Write random() for 0 to 1, or random(low, high).")
    bits = world.dice.bits()

    def between(low: Real, high: Real) -> Real:
        low, high = min(low, high), max(low, high)
        if isinstance(low, int) and isinstance(high, int):
            return low + (bits * (high - low + 1) >> 64)
        return low + (high - low) * (bits / 2**64)

    return calculate(between, *bounds)


def _choose(world: World, *arguments: Any) -> Any:
    items = _items(world, arguments)
    return items[world.dice.below(len(items))]


def _shuffle(world: World, items: Any) -> tuple[Any, ...]:
    return tuple(sorted(as_list(items), key=lambda item: world.dice.bits()))


def _stacked(root_class: int, intervals: tuple[int, ...], octave: Any) -> tuple[int, ...]:
    root = 12 * (as_whole_number(octave, "An octave") + 1) + root_class
    return tuple(root + interval for interval in intervals)


def _chord(world: World, name: Any, octave: Any = 4) -> tuple[int, ...]:
    chord = _parsed_chord(as_text(name, "A chord's name"))
    pitches = _stacked(chord.root, chord.intervals, octave)
    if chord.bass in (None, chord.root):
        return pitches
    return (pitches[0] - (chord.root - chord.bass) % 12, *pitches)


def _scale(world: World, name: Any, octave: Any = 4) -> tuple[int, ...]:
    mode = _parsed_mode(as_text(name, "A scale's name"))
    return _stacked(mode.root, mode.intervals, octave)


def _degree(world: World, pitches: Any, step: Any) -> Real:
    pitches = _items(world, (as_list(pitches),))
    octaves, index = divmod(as_whole_number(step, "A degree"), len(pitches))
    return as_pitch(pitches[index]) + 12 * octaves


def _beats(ticks: int) -> Real:
    return tidy(ticks_to_beats(ticks))


def _seconds(world: World) -> float:
    # Rounding lets `seconds = 2` hold on the beat that falls there.
    return round(world.tempo.beats_to_seconds(world.read_clock() / TICKS_PER_BEAT), 11)


def _remaining(world: World) -> Real:
    if world.end_ticks is None:
        raise CuesmithError("'remaining' needs an end: use it in a cue, or give --seconds.")
    return _beats(world.end_ticks - world.read_clock())


def _elapsed(world: World) -> Real:
    if world.until_began is None:
        raise CuesmithError("'elapsed' counts from the start of a 'do', so it can only follow 'until'.")
    return _beats(world.read_clock() - world.until_began)


FUNCTIONS = {
    "abs": _numeric(abs),
    "floor": _numeric(math.floor),
    "ceil": _numeric(math.ceil),
    "round": _numeric(lambda number: math.floor(number + Fraction(1, 2))),
    "sqrt": _numeric(math.sqrt),
    "exp": _numeric(math.exp),
    "log": _numeric(math.log),
    "sin": _numeric(math.sin),
    "cos": _numeric(math.cos),
    "pi": Function(lambda world: math.pi, 0, 0),
    "clamp": _numeric(lambda number, low, high: min(max(number, low), high), 3),
    "min": _over_items(min),
    "max": _over_items(max),
    "sum": _over_items(sum),
    "length": Function(lambda world, items: len(as_list(items)), 1, 1),
    "reverse": Function(lambda world, items: as_list(items)[::-1], 1, 1),
    "sort": Function(lambda world, items: tuple(sorted(map(as_pitch, as_list(items)))), 1, 1),
    "chord": Function(_chord, 1, 2),
    "scale": Function(_scale, 1, 2),
    "degree": Function(_degree, 2, 2),
    "random": Function(_random, 0, 2),
    "chance": Function(lambda world, share: world.dice.share() < as_number(share, "A chance"), 1, 1),
    "choose": Function(_choose, 1, MAX_LIST_ITEMS),
    "shuffle": Function(_shuffle, 1, 1),
    "beat": Function(lambda world: _beats(world.read_clock()), 0, 0),
    "seconds": Function(_seconds, 0, 0),
    "bpm": Function(lambda world: world.tempo.bpm_at(_seconds(world)), 0, 0),
    "remaining": Function(_remaining, 0, 0),
    "elapsed": Function(_elapsed, 0, 0),
    "property": Function(lambda world, name: world.read_property(as_text(name, "A property's name")), 1, 1),
    "keyisdown": Function(lambda world, key: as_pitch(key) in world.held_keys, 1, 1),
    "heldkeys": Function(lambda world: tuple(world.held_keys), 0, 0),
    "pedalisdown": Function(lambda world, number=1: as_number(number, "A pedal") in world.held_pedals, 0, 1),
}


def _latest(past: list[Event], count: Any) -> list[Event]:
    return past[max(0, len(past) - as_whole_number(count, "The number of events")) :]


def _first_parameter(event: Event) -> Any:
    if not event.values:
        raise CuesmithError(f"'{event.name}' has no parameter to recall.")
    return event.values[0]


def _last(world: World, past: list[Event], *fallback: Any) -> Any:
    if not past and not fallback:
        raise CuesmithError("This has not happened yet. Give a value for that case, as in last(keydown, C4).")
    return _first_parameter(past[-1]) if past else fallback[0]


def _history(world: World, past: list[Event], count: Any = MAX_LIST_ITEMS) -> tuple[Any, ...]:
    return tuple(map(_first_parameter, _latest(past, count)))


def _times(world: World, past: list[Event], count: Any = MAX_LIST_ITEMS) -> tuple[Real, ...]:
    return tuple(_beats(event.ticks) for event in _latest(past, count))


def _since(world: World, past: list[Event]) -> Real:
    return _beats(world.read_clock() - (past[-1].ticks if past else 0))


MEMORY_FUNCTIONS = {
    "count": Function(lambda world, past: len(past), 1, 1),
    "last": Function(_last, 1, 2),
    "history": Function(_history, 1, 2),
    "times": Function(_times, 1, 2),
    "since": Function(_since, 1, 1),
}
"""Their first argument names an event, and arrives as the list of the times it has happened."""
