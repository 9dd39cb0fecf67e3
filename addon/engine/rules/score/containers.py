"""The branches of a score: sequences, stacks, modifiers, and groups that cut across them."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from ...errors import CuesmithError, LimitError
from ...score import model
from ..values import lists
from ..values.effort import paced
from ..values.logic import Truth, both, largest
from ..values.maybe import only_if, split, truth_of
from ..values.operations import operate
from ..values.terms import Term
from ..values.unknown import Number, as_known, as_number, as_whole, bounds, describe, unknown, value_of
from .item import MAX_BEATS, Item
from .notes import Note, checked_articulation

MAX_ITEMS = 5000
MAX_DEPTH = 50
MAX_PLAYED_NOTES = 100_000
_OF_EVERY_GROUP = ("items", "notes", "start", "end")
_TOO_MANY = f"A score holds at most {MAX_ITEMS:,} notes, pauses and containers."


def _as_item(value: Any) -> Item:
    if not isinstance(value, Item):
        raise CuesmithError(f"Expected a note, a pause or a container, not {describe(value)}.")
    return value


def _as_free_item(value: Any) -> Item:
    item = _as_item(value)
    if item.parent is not None:
        raise CuesmithError(
            "This music is in a container already. Make it anew, or use modify(…, repeat: 2)."
        )
    if item.is_placed:
        raise CuesmithError("This music cannot be moved, as its notes or times have been read already.")
    return item


class Container(Item):
    """Holds items. With `count`, only that many of them are there, from the first on."""

    ATTRIBUTES = (*Item.ATTRIBUTES, "items", "count")

    def __init__(self, *items: Any, count: Any = None, **placing: Any) -> None:
        super().__init__(**placing)
        self._adopt(items)
        if count is not None:
            kept = self.parameter("The count", count, 0, len(self.children))
            if kept.denominator != 1:
                raise CuesmithError("The count must be a whole number.")
            for place, child in enumerate(self.children):
                child.wanted = both(child.wanted, operate(">", kept, place))

    def _adopt(self, items: Any) -> None:
        for value, exists in lists.flatten(items):
            child = _as_free_item(value)
            child.parent, child.place_in_parent = self, len(self.children)
            child.wanted = both(child.wanted, exists)
            self.children.append(child)
            self.size += child.size
            self.voice_names |= child.voice_names
            self.depth = max(self.depth, child.depth + 1)
        if self.size > MAX_ITEMS:
            raise LimitError(_TOO_MANY)
        if self.depth > MAX_DEPTH:
            raise LimitError(f"Containers nest at most {MAX_DEPTH} deep.")

    @property
    def items(self) -> list[Any]:
        return lists.members([only_if(child.exists, child) for child in self.children])

    @property
    def count(self) -> Number:
        return lists.length(self.items)


class Sequence(Container):
    """Each item starts where the one before it ends, plus its offset."""

    def _place_inside(self, start: Number, exists: Truth) -> Number:
        for child in paced(self.children):
            start = child.place(start, exists)
        return start


class Together(Container):
    """All items start at once, each after its offset. With a `length`, it ends there and they may ring on."""

    is_stack = True

    def __init__(self, *items: Any, count: Any = None, length: Any = None, **placing: Any) -> None:
        super().__init__(*items, count=count, **placing)
        self._length = None if length is None else self.parameter("A length", length, 0, MAX_BEATS)

    def _place_inside(self, start: Number, exists: Truth) -> Number:
        ends = [child.place(start, exists) for child in self.children]
        return largest([start, *ends]) if self._length is None else operate("+", start, self._length)


class Modifier(Sequence):
    """Changes how its items are played. Rules see them as written, and only their first time through."""

    def __init__(
        self,
        *items: Any,
        articulation: str = "",
        transpose: Any = 0,
        louder: Any = 0,
        repeat: Any = 1,
        function: Callable[[list[model.Note]], list[model.Note]] | None = None,
        **placing: Any,
    ) -> None:
        super().__init__(*items, **placing)
        if function is not None and not callable(function):
            raise CuesmithError("Only a Python script can give a modifier a function.")
        self._articulation = checked_articulation(articulation)
        self._transpose = as_known(transpose, "The transposition")
        self._louder = as_whole(louder, "The change in amplitude")
        self._repeat = self.parameter("The number of repeats", repeat, 1, 256)
        if self._repeat.denominator != 1:
            raise CuesmithError("The number of repeats must be a whole number.")
        self._function = function

    def _place_inside(self, start: Number, exists: Truth) -> Number:
        self._once = operate("-", super()._place_inside(start, exists), start)
        return operate("+", start, operate("*", self._once, self._repeat))

    def numbers(self) -> list[Number]:
        return [*super().numbers(), self._once, self._repeat]

    def realise(self, known: Mapping[Term, int]) -> list[model.Note]:
        written = super().realise(known)
        times, once = int(value_of(self._repeat, known)), Fraction(value_of(self._once, known))
        if times * len(written) > MAX_PLAYED_NOTES:
            raise LimitError(f"The repeats make more than {MAX_PLAYED_NOTES:,} notes.")
        notes = [self._changed(note, turn * once) for turn in range(times) for note in written]
        return list(self._function(notes)) if self._function else notes

    def _changed(self, note: model.Note, delay_beats: Fraction) -> model.Note:
        pitch = note.pitch + (self._transpose if isinstance(self._transpose, int) else float(self._transpose))
        if not 0 <= pitch <= 127:
            raise CuesmithError(f"A modifier moves a note to {pitch:g}, outside MIDI's 0 to 127.")
        return note._replace(
            start_beats=note.start_beats + delay_beats,
            pitch=pitch,
            velocity=min(127, max(1, note.velocity + self._louder)),
            articulation=self._articulation or note.articulation,
        )


class Group:
    """Gathers items from anywhere, and gives them features: a phrase, a chord, a bar. It moves nothing."""

    def __init__(self, *items: Any, **features: Any) -> None:
        self.items = [only_if(exists, _as_item(item)) for item, exists in lists.flatten(items)]
        for name in features:
            if name in _OF_EVERY_GROUP or name.startswith("_") or name == "ATTRIBUTES":
                raise CuesmithError(f"A group's feature cannot be called '{name}'.")
        self._features = features
        self.ATTRIBUTES = (*_OF_EVERY_GROUP, *features)
        for item in self.items:
            split(item)[0].groups.append(self)

    def __getattr__(self, name: str) -> Any:
        if name in self.__dict__.get("_features", ()):
            return self._features[name]
        if name == "notes":
            return [note for item in self.items for note in lists.members(item)]
        if name == "start":
            return lists.lowest([item.start for item in self.items])
        if name == "end":
            return lists.highest([item.end for item in self.items])
        raise AttributeError(name)


def optional(item: Any, *, when: Any = None) -> Item:
    """`item`, which the search may now leave out; or which is there only `when` a truth holds."""
    free = _as_free_item(item)
    if when is None:
        when = unknown([0, 1])
        free.optional_flags.append(when)
    free.wanted = both(free.wanted, truth_of(when))
    return free


def line(
    count: Any, pitch: Any = 60, duration: Any = 1, amplitude: Any = model.DEFAULT_VELOCITY, **placing: Any
) -> Sequence:
    """A sequence of `count` notes, each with its own choice from any parameter that is a domain."""
    is_domain = isinstance(count, list | tuple | range)
    least, most = bounds(unknown(count) if is_domain else as_number(count))
    most = as_whole(most, "The number of notes")
    if least < 0:
        raise CuesmithError(f"A line cannot have {least} notes.")
    if most >= MAX_ITEMS:
        raise LimitError(_TOO_MANY)
    return Sequence([Note(pitch, duration, amplitude) for _ in range(most)], count=count, **placing)
