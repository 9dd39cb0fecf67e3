"""What all parts of a score share: a place in time, a voice, and perhaps not being there.

Times are in beats. Each parameter is a number, a domain to choose from, or a sum of other unknowns.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from ...audio.catalog import check_instrument
from ...errors import CuesmithError
from ...score import model
from ...score.signatures import parse_metre
from ..values import lists
from ..values.effort import spend
from ..values.logic import Truth, both, choice, implies
from ..values.maybe import only_if
from ..values.operations import equal, operate
from ..values.terms import Term
from ..values.unknown import Number, Unknown, as_number, bounds, ratio, sealed, unknown, value_of

MAX_BEATS = 100_000
_STEPS_AN_ITEM = 40

VoiceKey = tuple[str, tuple[int, ...]]
"""The name that was given, if any, and which part it is of each stack since then."""


def _checked_metre(metre: Any) -> model.Metre | None:
    if metre is None or isinstance(metre, model.Metre):
        return metre
    if not isinstance(metre, str):
        raise CuesmithError('A metre is text in quotes, such as "3/4" or "6/8".')
    return parse_metre(metre)


def widest_span(start: Any, end: Any) -> tuple[float, float]:
    """The earliest that something may start and the latest that it may end."""
    return float(bounds(as_number(start))[0]), float(bounds(as_number(end))[1])


class Item:
    """Anything with a place in time."""

    ATTRIBUTES: tuple[str, ...] = (
        "start",
        "end",
        "duration",
        "offset",
        "exists",
        "beat",
        "bar",
        "notes",
        "groups",
        "metre",
        "bar_beats",
    )
    is_stack = False
    is_note = False

    def __init__(
        self,
        *,
        offset: Any = 0,
        start: Any = None,
        voice: str = "",
        instrument: str = "",
        metre: model.Metre | str | None = None,
    ) -> None:
        if not isinstance(voice, str) or not isinstance(instrument, str):
            raise CuesmithError("The name of a voice or an instrument is text in quotes.")
        spend(_STEPS_AN_ITEM)
        self.unknowns: list[Unknown] = []
        """Those that this item made for itself."""
        self.offset = self.parameter("An offset", offset, -MAX_BEATS, MAX_BEATS)
        self.fixed_start = None if start is None else self.parameter("A start", start, 0, MAX_BEATS)
        self.named: dict[str, Any] = {
            "voice": voice,
            "instrument": instrument and check_instrument(instrument),
            "metre": _checked_metre(metre),
        }
        self.children: list[Item] = []
        self.parent: Item | None = None
        self.place_in_parent = 0
        self.groups: list[Any] = []
        self.wanted: Truth = True
        """Whether it is there, given that its parent is."""
        self.optional_flags: list[Number] = []
        self.size, self.depth = 1, 1
        self.voice_names = {voice} if voice else set()
        """Those given to it or to anything in it."""
        self._placed: tuple[Number, Truth] | None = None
        self.conditions: list[Truth] = []
        """What must hold for its place to make sense."""

    def parameter(self, what: str, value: Any, least: int, most: int) -> Number:
        is_domain = isinstance(value, list | tuple | range)
        number = unknown(value) if is_domain else as_number(value)
        if is_domain and isinstance(number, Unknown):
            self.unknowns.append(number)
        for bound in bounds(number):
            if not least <= bound <= most:
                raise CuesmithError(f"{what} goes from {least} to {most:,}, and this one could be {bound}.")
        return number

    def inherited(self, name: str) -> Any:
        """The voice, instrument or metre given here or to the nearest container around."""
        return self.named[name] or (self.parent.inherited(name) if self.parent else None)

    @property
    def root(self) -> "Item":
        return self.parent.root if self.parent else self

    @property
    def is_placed(self) -> bool:
        return self._placed is not None

    def _placement(self) -> tuple[Number, Truth]:
        if self._placed is None:
            self.root.place(0, True)
        assert self._placed is not None
        return self._placed

    @property
    def start(self) -> Number:
        return self._placement()[0]

    @property
    def exists(self) -> Truth:
        return self._placement()[1]

    @property
    def end(self) -> Number:
        self._placement()
        return self._end

    @cached_property
    def span(self) -> tuple[float, float]:
        return widest_span(self.start, self.end)

    @property
    def duration(self) -> Number:
        return operate("-", self.end, self.start)

    @property
    def bar(self) -> Number:
        """Counted from 1."""
        return operate("+", operate("//", self.start, self.bar_beats), 1)

    @property
    def beat(self) -> Number:
        """Beats since the bar line."""
        return operate("%", self.start, self.bar_beats)

    @property
    def metre(self) -> model.Metre:
        return self.inherited("metre") or model.Metre()

    @property
    def bar_beats(self) -> Number:
        return ratio(self.metre.bar_beats, 1)

    def place(self, earliest: Number, parent_exists: Truth) -> Number:
        """Put the item in time, and return where the next one follows."""
        exists = both(parent_exists, self.wanted)
        start = sealed(operate("+", earliest, self.offset))
        if self.fixed_start is not None:
            self.conditions.append(implies(exists, operate(">=", self.fixed_start, start)))
            start = self.fixed_start
        self._placed = (start, exists)
        self.conditions.append(implies(exists, operate(">=", start, 0)))
        # Were the unknowns of a missing item free, one piece of music would count many times.
        for number in self.unknowns:
            self.conditions.append(operate("or", exists, equal(number, bounds(number)[0])))
        self.conditions += [operate("implies", flag, exists) for flag in self.optional_flags]
        end = self._place_inside(start, exists)
        self._end = sealed(end)
        if self.wanted is True:
            return self._end
        return sealed(operate("+", earliest, choice(self.wanted, operate("-", end, earliest), 0)))

    def _place_inside(self, start: Number, exists: Truth) -> Number:
        return operate("+", start, self.duration)

    def walk(self) -> Iterator["Item"]:
        spend(1)
        yield self
        for child in self.children:
            yield from child.walk()

    @property
    def notes(self) -> list[Any]:
        return lists.members([only_if(item.exists, item) for item in self.walk() if item.is_note])

    @property
    def voice_key(self) -> VoiceKey:
        item = self
        path: list[int] = []
        while item.parent is not None and not item.named["voice"]:
            # The first part of a stack carries on the voice that leads into it.
            if item.parent.is_stack and (item.place_in_parent or path):
                path.append(item.place_in_parent)
            item = item.parent
        name = item.named["voice"]
        # Two parts of a stack may share a name, as a pianist's hands do, and still be two lines.
        while item.parent is not None:
            above = item.parent.children[: item.place_in_parent] if item.parent.is_stack else []
            if any(name in part.voice_names for part in above):
                path.append(item.place_in_parent)
            item = item.parent
        return name, tuple(path)

    @cached_property
    def voices(self) -> dict[VoiceKey, list[Any]]:
        """The notes of each voice, in order."""
        found: dict[VoiceKey, list[Any]] = {}
        for item in self.walk():
            if item.is_note:
                found.setdefault(item.voice_key, []).append(only_if(item.exists, item))
        return found

    def numbers(self) -> list[Number]:
        """All that `realise` reads from this item."""
        return [self.start, self.end, self.exists]

    def realise(self, known: Mapping[Term, int]) -> list[model.Note]:
        """The notes as they are played, once every term is `known`."""
        present = [child for child in self.children if value_of(child.exists, known)]
        return [note for child in present for note in child.realise(known)]
