"""Everything that a script can read while it plays. All of it is present or past."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import CuesmithError, LimitError
from ..suggest import did_you_mean
from ..timing.tempo import TempoCurve
from .dice import Dice
from .events import INPUT_EVENTS
from .limits import MAX_STEPS_IN_A_BEAT, OPENING_STEPS, STEPS_A_BEAT
from .ticks import TICKS_PER_BEAT
from .values import Ambiguous, Place, Real, folded


class Event(NamedTuple):
    ticks: int
    name: str
    values: tuple[Any, ...]


def memory_key(value: Any) -> Any:
    """What an event's first parameter is filed under."""
    if isinstance(value, Ambiguous):
        return value.pitch
    return folded(value) if isinstance(value, str) else value


class World:
    def __init__(
        self,
        tempo: TempoCurve,
        end_ticks: int | None,
        properties: Mapping[str, float],
        place: Place,
        most_steps: int,
    ) -> None:
        self.tempo = tempo
        self.end_ticks = end_ticks
        self.now = 0
        self.dice = Dice(0)
        """Those of the voice or condition that is being worked out."""
        self.held_keys: dict[Real, set[Any]] = {}
        """The channels that hold each key, in the order of pressing."""
        self.held_pedals: set[Any] = set()
        self._properties = {folded(name): value for name, value in properties.items()}
        self.memory: defaultdict[Any, list[Event]] = defaultdict(list)
        """Past events, by name and also by (name, first parameter)."""

        self.event: Event | None = None
        """The event that a condition is being tested on."""
        self.until_began: int | None = None
        """When the `until` whose condition is being tested began; None at any other time."""
        self.quiet_until: float = math.inf
        """Unless something happens, the condition that was just tested keeps its answer until these ticks."""

        self.place = place
        """The definition or repeat that ran last, which is where a runaway script is blamed."""
        self.value_depth = 0
        self.steps = 0
        self.step_limit = MAX_STEPS_IN_A_BEAT
        self._most_steps = most_steps
        self._earned_steps = OPENING_STEPS
        self._beat_ends = TICKS_PER_BEAT
        self._steps_before_now = 0

    def move_to(self, ticks: int) -> None:
        if ticks == self.now:
            return
        self.now = ticks
        self._steps_before_now = self.steps
        if ticks >= self._beat_ends:
            self._beat_ends = ticks + TICKS_PER_BEAT
            self._earned_steps = OPENING_STEPS + STEPS_A_BEAT * (ticks // TICKS_PER_BEAT)
            self.step_limit = min(self.steps + MAX_STEPS_IN_A_BEAT, self._earned_steps, self._most_steps)

    def spend(self, steps: int = 1) -> None:
        self.steps += steps
        if self.steps <= self.step_limit:
            return
        if self.steps > self._most_steps:
            raise LimitError(f"The script takes more than {self._most_steps:,} steps in all.")
        beat = f"beat {self.now / TICKS_PER_BEAT:g}"
        if self.steps - self._steps_before_now > MAX_STEPS_IN_A_BEAT // 2:
            raise LimitError(
                f"This repeats without time passing: over {MAX_STEPS_IN_A_BEAT:,} steps at {beat}. "
                "A sound that calls itself must first play a note or a rest."
            )
        if self.steps > self._earned_steps:
            raise LimitError(
                f"This is too dense: over {self._earned_steps:,} steps by {beat}. "
                f"The limit is {OPENING_STEPS:,}, and {STEPS_A_BEAT:,} more for each beat."
            )
        raise LimitError(f"This takes more than {MAX_STEPS_IN_A_BEAT:,} steps within a beat, at {beat}.")

    def read_clock(self) -> int:
        self.quiet_until = self.now
        return self.now

    def set_property(self, name: str, value: float) -> None:
        self._properties[folded(name)] = value

    def read_property(self, name: str) -> float:
        if folded(name) not in self._properties:
            hint = (
                did_you_mean(name, self._properties)
                or " Add it under Properties in a TPL cue's Script panel."
            )
            raise CuesmithError(f"There is no property called '{name}'.{hint}")
        return self._properties[folded(name)]

    def remember(self, event: Event) -> None:
        self.memory[event.name].append(event)
        if event.values:
            self.memory[event.name, memory_key(event.values[0])].append(event)
        if event.name in INPUT_EVENTS:
            self._track_keyboard(event.name, event.values)

    def _track_keyboard(self, name: str, values: tuple[Any, ...]) -> None:
        if name == "keydown":
            self.held_keys.setdefault(values[0], set()).add(values[2])
        elif name == "keyup":
            key = values[0]
            channels = self.held_keys.get(key, set())
            channels.discard(values[1])
            if not channels:
                self.held_keys.pop(key, None)
        elif name == "pedal":
            self.held_pedals.add(values[0])
        elif name == "pedalup":
            self.held_pedals.discard(values[0])
