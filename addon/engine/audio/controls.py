"""Changes to a voice while its notes sound, such as a MIDI file's pitch bend and controllers."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

ControlKind = Literal["bend", "gain", "pan", "modulation"]


class Control(NamedTuple):
    """Holds until the voice's next control of the same kind."""

    seconds: float
    voice: str
    kind: ControlKind
    value: float
    """bend: semitones. gain: a factor, 1 at first. pan: -1 to 1. modulation: 0 to 1, on SoundFonts only."""


def steps_of(controls: Sequence[Control], kind: ControlKind) -> list[tuple[float, float]]:
    """The (seconds, value) of the controls of one kind, in time order; of those at one time, the last."""
    return sorted({control.seconds: control.value for control in controls if control.kind == kind}.items())
