"""The conditions of every `do ... until` that is playing, and when each of them is tested."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from .dice import Dice
from .ticks import TICKS_PER_BEAT, snapped
from .values import Locals
from .world import Event, World

CLOCK_STEP_TICKS = TICKS_PER_BEAT // 48
"""How often a condition on the clock is tried. Once it holds, halving finds the exact time."""
_STEPS_A_TEST = 4


class Condition(NamedTuple):
    test: Callable[[Locals], Locals | None]
    """None while it is false; else the values in scope, with those that its events bind."""
    event_names: frozenset[str]
    needs_event: bool


class Heard(NamedTuple):
    """The number of the last input and of the last call that led up to a voice.

    An `until` hears the events of the instant at which it begins, but not these or earlier ones:
    in `do a until event cut then do b until event cut`, one cut does not end both.
    """

    inputs: int
    calls: int


NOTHING_HEARD = Heard(0, 0)


@dataclass(slots=True, eq=False)
class Listener:
    condition: Condition
    values: Locals
    began_ticks: int
    seed: int
    interrupt: Callable[[Locals, Heard], None]
    events_tested: int = 0


class Listeners:
    """Its dicts are ordered sets, so that an outer `until` is always tested before those inside it."""

    def __init__(self, world: World) -> None:
        self._world = world
        self.latest = NOTHING_HEARD
        self.quiet_until: float = math.inf
        """No condition on the clock can come true before these ticks."""
        self._watching_clock: dict[Listener, float] = {}
        """Each with its own `quiet_until`."""
        self._all: dict[Listener, None] = {}
        self._standing: dict[Listener, None] = {}
        """Those that can come true without an event."""
        self._by_event: defaultdict[str, dict[Listener, None]] = defaultdict(dict)
        self._this_instant: list[tuple[Event, bool, Heard]] = []

    def __len__(self) -> int:
        return len(self._all)

    def add(self, listener: Listener, heard: Heard) -> None:
        """Start listening. The listener may interrupt at once."""
        self._all[listener] = None
        for name in listener.condition.event_names:
            self._by_event[name][listener] = None
        if not listener.condition.needs_event:
            self._standing[listener] = None
            self._try(listener, None, heard)
        self._forget_past_instants()
        self._world.spend(len(self._this_instant) // 16)
        for event, is_input, number in self._this_instant:
            is_new = number.inputs > heard.inputs if is_input else number.calls > heard.calls
            if is_new and event.name in listener.condition.event_names:
                self._try(listener, event, Heard(*map(max, heard, number)))

    def remove(self, listener: Listener) -> None:
        by_event = (self._by_event[name] for name in listener.condition.event_names)
        for group in (self._all, self._standing, *by_event):
            group.pop(listener, None)
        self._watching_clock.pop(listener, None)

    def announce(self, event: Event, *, is_input: bool) -> None:
        self.latest = Heard(self.latest.inputs + is_input, self.latest.calls + (not is_input))
        self._forget_past_instants()
        self._this_instant.append((event, is_input, self.latest))
        for listener in list(self._by_event[event.name]):
            self._try(listener, event, self.latest)
        self.test_standing()

    def test_standing(self) -> None:
        for listener in list(self._standing):
            self._try(listener, None, self.latest)

    def run_clock(self, horizon: int) -> bool:
        """Move on towards `horizon`, but stop and return True where a condition on the clock comes true."""
        world = self._world
        while world.now < horizon:
            self.quiet_until = min(self._watching_clock.values(), default=math.inf)
            if self.quiet_until > horizon:
                break
            before = world.now
            next_try = (before // CLOCK_STEP_TICKS + 1) * CLOCK_STEP_TICKS
            dues = (due if due > before else next_try for due in self._watching_clock.values())
            world.move_to(int(min(horizon, *dues)))
            world.spend(len(self._watching_clock) // 16)
            crossings = [
                (self._first_true(listener, before), listener, values)
                for listener, quiet_until in list(self._watching_clock.items())
                if quiet_until <= world.now and (values := self._test(listener, None)) is not None
            ]
            if crossings:
                ticks, listener, values = min(crossings, key=lambda crossing: crossing[0])
                world.move_to(ticks)
                listener.interrupt(values, self.latest)
                self.test_standing()
                return True
        return False

    def _first_true(self, listener: Listener, false_at: int) -> int:
        world = self._world
        earliest, latest = false_at, world.now
        true_at = latest
        while true_at - false_at > 1:
            world.now = (false_at + true_at) // 2
            if self._test(listener, None) is None:
                false_at = world.now
            else:
                true_at = world.now
        world.now = latest
        return min(max(snapped(true_at), earliest), latest)

    def _forget_past_instants(self) -> None:
        if self._this_instant and self._this_instant[0][0].ticks != self._world.now:
            self._this_instant.clear()

    def _try(self, listener: Listener, event: Event | None, heard: Heard) -> None:
        if listener in self._all and (values := self._test(listener, event)) is not None:
            listener.interrupt(values, heard)

    def _test(self, listener: Listener, event: Event | None) -> Locals | None:
        world = self._world
        world.spend(_STEPS_A_TEST)
        listener.events_tested += event is not None
        # A random number in a condition is drawn afresh for each event, but not each time it is polled.
        voices_dice, world.dice = world.dice, Dice(listener.seed + listener.events_tested)
        world.event, world.until_began, world.quiet_until = event, listener.began_ticks, math.inf
        values = listener.condition.test(listener.values)
        world.dice, world.event, world.until_began = voices_dice, None, None
        if event is None and world.quiet_until < math.inf:
            self._watching_clock[listener] = world.quiet_until
            self.quiet_until = min(self.quiet_until, world.quiet_until)
        elif event is None:
            self._watching_clock.pop(listener, None)
        return values
