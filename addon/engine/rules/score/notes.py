"""The leaves of a score: notes and pauses."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from ...errors import CuesmithError
from ...score import model
from ..values import lists
from ..values.maybe import split
from ..values.operations import operate
from ..values.terms import Term
from ..values.unknown import Number, bounds, value_of
from .item import MAX_BEATS, Item


def checked_articulation(name: Any) -> str:
    if not isinstance(name, str) or name.lower() not in model.SOUNDING_SHARE:
        raise CuesmithError(f"An articulation is one of {', '.join(filter(None, model.SOUNDING_SHARE))}.")
    return name.lower()


class Pause(Item):
    """Silence that takes time."""

    def __init__(self, duration: Any = 1, **placing: Any) -> None:
        super().__init__(**placing)
        self._duration = self.parameter("A duration", duration, 0, MAX_BEATS)

    @property
    def duration(self) -> Number:
        return self._duration


class Note(Item):
    """A MIDI pitch for some beats, at an amplitude (MIDI velocity) of 1 to 127."""

    ATTRIBUTES = (
        *Item.ATTRIBUTES,
        *("pitch", "pitch_class", "amplitude", "articulation", "instrument"),
        *("index", "next", "previous", "voice", "voice_name"),
    )
    is_note = True

    def __init__(
        self,
        pitch: Any = 60,
        duration: Any = 1,
        amplitude: Any = model.DEFAULT_VELOCITY,
        *,
        articulation: str = "",
        **placing: Any,
    ) -> None:
        super().__init__(**placing)
        self._duration = self.parameter("A duration", duration, 0, MAX_BEATS)
        if bounds(self._duration)[0] == 0:
            raise CuesmithError(
                "A note must last longer than 0 beats. For one that may be missing, use optional()."
            )
        self.pitch = self.parameter("A pitch", pitch, 0, 127)
        self.amplitude = self.parameter("An amplitude", amplitude, 1, 127)
        self.articulation = checked_articulation(articulation)

    @property
    def duration(self) -> Number:
        return self._duration

    @property
    def instrument(self) -> str:
        return self.inherited("instrument") or model.DEFAULT_INSTRUMENT

    @property
    def voice_name(self) -> str:
        return self.inherited("voice") or self.instrument

    @cached_property
    def pitch_class(self) -> Number:
        return operate("%", self.pitch, 12)

    @property
    def voice(self) -> list[Any]:
        """The notes of this note's voice."""
        self._placement()
        return self.root.voices[self.voice_key]

    @cached_property
    def _place_in_voice(self) -> int:
        return next(place for place, note in enumerate(self.voice) if split(note)[0] is self)

    @cached_property
    def index(self) -> Number:
        """How many notes come before it in its voice."""
        return lists.length(self.voice[: self._place_in_voice])

    @cached_property
    def previous(self) -> Any:
        return lists.first_of(reversed(self.voice[: self._place_in_voice]))

    @cached_property
    def next(self) -> Any:
        return lists.first_of(self.voice[self._place_in_voice + 1 :])

    def numbers(self) -> list[Number]:
        return [*super().numbers(), self.pitch, self.duration, self.amplitude]

    def realise(self, known: Mapping[Term, int]) -> list[model.Note]:
        pitch = value_of(self.pitch, known)
        return [
            model.Note(
                Fraction(value_of(self.start, known)),
                Fraction(value_of(self.duration, known)),
                int(pitch) if pitch.denominator == 1 else float(pitch),
                round(value_of(self.amplitude, known)),
                self.voice_name,
                self.instrument,
                self.articulation,
            )
        ]
