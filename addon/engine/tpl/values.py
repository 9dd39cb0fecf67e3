"""The values of a running script: numbers, truths, text, lists (as tuples) and sounds."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import CuesmithError, LimitError, TextError
from ..score.drums import DRUM_KEY_BY_NAME
from ..score.notation_signs import BEATS_BY_LETTER
from ..score.pitch import name_to_pitch
from ..syntax.source import Source
from ..text import plain_text
from .limits import MAX_LIST_DEPTH, MAX_LIST_ITEMS
from .ticks import TICKS_PER_BEAT, beats_to_ticks

if TYPE_CHECKING:
    from .machine import Voice
    from .style import Style


class DrumKey(int):
    """The key of a drum that was named, which plays on a kit whatever the instrument."""


Real = int | Fraction | float
REAL_TYPES = (int, Fraction, float, DrumKey)
Locals = tuple[Any, ...]
"""The values of the parameters and counts in scope, outermost first."""
Evaluate = Callable[[Locals], Any]
Play = Callable[["Voice", Locals, "Style"], None]
"""Begins a sound. It never waits: what comes later goes on the voice's stack."""


class Place(NamedTuple):
    source: Source
    offset: int

    def error(self, reason: str) -> TextError:
        return self.source.error(reason, self.offset)

    def locate(self, error: CuesmithError) -> TextError:
        """`error` at this place, unless it has one already."""
        if isinstance(error, TextError):
            return error
        if isinstance(error, LimitError):
            return self.source.limit_error(str(error), self.offset)
        return self.error(str(error))


@dataclass(frozen=True, slots=True, eq=False)
class Sound:
    """A sound handed on as a value. Nothing in it is worked out until it plays."""

    play: Play
    locals: Locals


@dataclass(frozen=True, slots=True)
class Ambiguous:
    """`E` is both a pitch and an eighth. Arithmetic keeps both readings, and their use picks one."""

    pitch: Real
    beats: Real


def constant(name: str) -> Any:
    """The pitch, drum, length or truth that a name stands for, or None."""
    word = name.casefold()
    if word in ("true", "false"):
        return word == "true"
    if word in DRUM_KEY_BY_NAME:
        return DrumKey(DRUM_KEY_BY_NAME[word])
    pitch, beats = name_to_pitch(name), BEATS_BY_LETTER.get(word)
    if beats is None:
        return pitch
    length = beats.numerator if beats.denominator == 1 else beats
    return length if pitch is None else Ambiguous(pitch, length)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Text as TPL compares it: letter case, outer spaces and the shape of dashes and quotes do not count."""
    return plain_text(text).strip().casefold()


def describe(value: Any) -> str:
    """A value as a message names it."""
    if value is None:
        return "a parameter of an event that did not happen"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return f'the text "{value}"'
    if isinstance(value, tuple):
        return "a list"
    if isinstance(value, Sound):
        return "a sound"
    return "E" if isinstance(value, Ambiguous) else f"the number {float(value):g}"


def as_number(value: Any, what: str = "This") -> Real:
    if type(value) in REAL_TYPES:
        return value
    if isinstance(value, Ambiguous):
        raise CuesmithError("E could be a pitch or an eighth here. Write E4 or 1/2.")
    raise CuesmithError(f"{what} must be a number, not {describe(value)}.")


def as_whole_number(value: Any, what: str) -> int:
    if as_number(value, what) != int(value):
        raise CuesmithError(f"{what} must be a whole number, not {float(value):g}.")
    return int(value)


def as_pitch(value: Any, what: str = "A pitch") -> Real:
    return value.pitch if isinstance(value, Ambiguous) else as_number(value, what)


def as_beats(value: Any, what: str = "A length") -> Real:
    beats = value.beats if isinstance(value, Ambiguous) else as_number(value, what)
    if beats.as_integer_ratio()[0] < 0:
        raise CuesmithError(f"{what} cannot be negative, and this is {float(beats):g}.")
    return beats


def as_ticks(value: Any, stretch: Real) -> int:
    if type(value) is int and value >= 0 and stretch == 1:
        return value * TICKS_PER_BEAT
    beats = as_beats(value)
    return beats_to_ticks(beats if stretch == 1 else beats * stretch)


def as_truth(value: Any) -> bool:
    if not isinstance(value, bool):
        raise CuesmithError(f"A condition must be true or false, not {describe(value)}.")
    return value


def as_text(value: Any, what: str) -> str:
    if not isinstance(value, str):
        raise CuesmithError(f"{what} must be text in quotes, not {describe(value)}.")
    return value


def as_list(value: Any) -> tuple[Any, ...]:
    if not isinstance(value, tuple):
        raise CuesmithError(f"Expected a list such as [1, 2, 3], but this is {describe(value)}.")
    return value


def check_list_size(count: int) -> int:
    if count > MAX_LIST_ITEMS:
        raise LimitError(f"A list can hold at most {MAX_LIST_ITEMS:,} items.")
    return count


def list_size(items: tuple[Any, ...], depth: int = 1) -> int:
    """How many values a list holds, with those of the lists inside it. Refuses one past the limits."""
    if depth > MAX_LIST_DEPTH:
        raise LimitError(f"Lists can be nested at most {MAX_LIST_DEPTH} deep.")
    inner = sum(list_size(item, depth + 1) for item in items if isinstance(item, tuple))
    return check_list_size(len(items) + inner)
