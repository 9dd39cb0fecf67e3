"""Unknown rhythm as a choice among figures. Every start stays known, which keeps the search small."""

from itertools import accumulate
from typing import Any

from ...errors import CuesmithError, LimitError
from ...score import model
from ..values import lists
from ..values.logic import Truth
from ..values.maybe import only_if
from ..values.operations import operate
from ..values.unknown import Exact, Number, as_known
from .containers import MAX_ITEMS, Container
from .notes import Note

_HOW = "Give a figure a list of rhythms, such as [[1, 1], [3/2, 1/2], [-1, 1]]."


def _by_onset(rhythm: Any) -> tuple[dict[Exact, Exact], Exact]:
    """The duration of the note at each onset, and the length of the whole."""
    if not isinstance(rhythm, list | tuple):
        raise CuesmithError(_HOW)
    beats = [as_known(value, "Each duration of a rhythm") for value in rhythm]
    *onsets, length = accumulate([0, *(max(value, -value) for value in beats)])
    return {onset: value for onset, value in zip(onsets, beats, strict=True) if value > 0}, length


class Figure(Container):
    """Notes in one of several rhythms. Each is a list of durations, where a negative one is a rest."""

    ATTRIBUTES = (*Container.ATTRIBUTES, "rhythm")

    def __init__(
        self, rhythms: Any, pitch: Any = 60, amplitude: Any = model.DEFAULT_VELOCITY, **placing: Any
    ) -> None:
        options = list(map(_by_onset, lists.members(rhythms)))
        if not options:
            raise CuesmithError(_HOW)
        self._onsets = sorted({onset for durations, _ in options for onset in durations})
        if len(self._onsets) * len(options) > MAX_ITEMS:
            raise LimitError(f"A figure's rhythms times its different onsets may be {MAX_ITEMS:,} at most.")
        super().__init__(**placing)
        self.rhythm = self.parameter("The rhythm", range(len(options)), 0, len(options))
        """The place in the list of the one that is taken."""
        self._length = lists.member_at([length for _, length in options], self.rhythm)
        notes = []
        for onset in self._onsets:
            choices = [durations.get(onset) for durations, _ in options]
            shortest = min(filter(None, choices))
            duration = lists.member_at([choice or shortest for choice in choices], self.rhythm)
            is_there = lists.member_at([choice is not None for choice in choices], self.rhythm)
            notes.append(only_if(is_there, Note(pitch, duration, amplitude)))
        self._adopt(notes)

    def _place_inside(self, start: Number, exists: Truth) -> Number:
        for child, onset in zip(self.children, self._onsets, strict=True):
            child.place(operate("+", start, onset), exists)
        return operate("+", start, self._length)
