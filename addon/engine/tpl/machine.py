"""Runs voices in time order. Each keeps its own stack, so no depth of recursion touches Python's.

At one instant, inputs come first, in their order, and then the voices that were waiting for it.
"""

from collections import deque
from collections.abc import Callable
from heapq import heappop, heappush
from itertools import count
from typing import Any

from ..errors import LimitError
from .dice import Dice
from .limits import MAX_VOICES
from .listeners import NOTHING_HEARD, Condition, Heard, Listener, Listeners
from .style import Style
from .take import Take
from .ticks import TICKS_PER_BEAT
from .values import Locals, Play
from .world import Event, World

_NO_NOTES = range(0)


class Voice:
    """One line of a performance. It is either running, waiting for a time, or waiting for its children."""

    __slots__ = (
        "children",
        "dice",
        "heard",
        "is_over",
        "is_running",
        "listener",
        "parent",
        "sounding",
        "stack",
    )

    def __init__(self, parent: "Voice | None", dice: Dice, heard: Heard) -> None:
        self.parent = parent
        self.dice = dice
        self.heard = heard
        self.stack: list[tuple[Play, Locals, Style]] = []
        self.children: dict[Voice, None] = {}
        self.listener: Listener | None = None
        self.sounding = _NO_NOTES
        self.is_running = False
        self.is_over = False


class Machine:
    def __init__(self, world: World, take: Take) -> None:
        self.world = world
        self.take = take
        self.last_end_ticks = 0
        self._listeners = Listeners(world)
        self._ready: deque[Voice] = deque()
        self._waiting: list[tuple[int, int, Voice]] = []
        self._next_turn: Callable[[], int] = count().__next__
        self._leaf_count = 0

    @property
    def is_playing(self) -> bool:
        return self._leaf_count > 0

    def start(self, play: Play, values: Locals, dice: Dice, *, as_answer: bool) -> None:
        """Begin a sound of its own now: `as_answer` to the latest input, or else after this instant's."""
        voice = Voice(None, dice, self._listeners.latest if as_answer else NOTHING_HEARD)
        voice.stack.append((play, values, Style()))
        self._add_leaves(1)
        if as_answer:
            self._ready.append(voice)
        else:
            self.wait(voice, 0)

    def wait(self, voice: Voice, ticks: int, sounding: range = _NO_NOTES) -> None:
        """Let `voice` go on after `ticks`. If it is stopped before that, its `sounding` notes are cut."""
        voice.is_running = False
        voice.sounding = sounding
        heappush(self._waiting, (self.world.now + ticks, self._next_turn(), voice))

    def fork(self, voice: Voice, plays: tuple[Play, ...], values: Locals, style: Style) -> None:
        """Play several sounds at once. `voice` goes on when the last of them ends."""
        self._add_leaves(len(plays) - 1)
        voice.is_running = False
        for play in plays:
            child = Voice(voice, Dice(voice.dice.bits()), voice.heard)
            child.stack.append((play, values, style))
            voice.children[child] = None
            self._ready.append(child)

    def play_until(
        self, voice: Voice, play: Play, condition: Condition, then: Play | None, values: Locals, style: Style
    ) -> None:
        """Play a sound until `condition` holds. Then stop it, and give `then` the event's parameters."""

        def interrupt(bound_values: Locals, heard: Heard) -> None:
            self._stop_children(voice)
            voice.heard = heard
            if then:
                voice.stack.append((then, bound_values, style))
            self._ready.append(voice)

        listener = Listener(condition, values, self.world.now, voice.dice.bits(), interrupt)
        self.fork(voice, (play,), values, style)
        voice.listener = listener
        self._listeners.add(listener, voice.heard)

    def announce(self, name: str, values: tuple[Any, ...], voice: Voice | None = None) -> None:
        """Tell every `until` of an event, which either `voice` or the performer caused."""
        event = Event(self.world.now, name, values)
        self.world.remember(event)
        self._listeners.announce(event, is_input=voice is None)
        if voice:
            voice.heard = voice.heard._replace(calls=self._listeners.latest.calls)

    def test_conditions(self) -> None:
        self._listeners.test_standing()

    def run_until(self, ticks: int) -> None:
        """Play everything that begins before `ticks`, and move the clock there."""
        world, waiting, ready, listeners = self.world, self._waiting, self._ready, self._listeners
        while True:
            while ready:
                self._run(ready.popleft())
            horizon = min(waiting[0][0], ticks) if waiting else ticks
            if listeners.quiet_until <= horizon and listeners.run_clock(horizon):
                continue
            world.move_to(horizon)
            if horizon == ticks:
                return
            self._run(heappop(waiting)[2])

    def stop_all(self) -> None:
        """Cut every note at the present time."""
        self.take.cut(range(len(self.take.rows)), self.world.now)

    def _run(self, voice: Voice) -> None:
        if voice.is_over:
            return
        world, stack = self.world, voice.stack
        world.dice = voice.dice
        voice.is_running = True
        voice.sounding = _NO_NOTES
        while voice.is_running:
            if not stack:
                self._finish(voice)
                return
            world.spend()
            play, values, style = stack.pop()
            play(voice, values, style)

    def _finish(self, voice: Voice) -> None:
        voice.is_over = True
        self.last_end_ticks = self.world.now
        parent = voice.parent
        if parent:
            del parent.children[voice]
            if parent.heard is not voice.heard:
                parent.heard = Heard(*map(max, parent.heard, voice.heard))
        if parent and not parent.children:
            self._stop_listening(parent)
            self._ready.append(parent)
        else:
            self._leaf_count -= 1

    def _stop_children(self, parent: Voice) -> None:
        self._stop_listening(parent)
        doomed = list(parent.children)
        parent.children.clear()
        self._leaf_count += 1
        while doomed:
            voice = doomed.pop()
            voice.is_over, voice.is_running = True, False
            self._stop_listening(voice)
            self.take.cut(voice.sounding, self.world.now)
            self._leaf_count -= not voice.children
            doomed.extend(voice.children)
            voice.children.clear()

    def _stop_listening(self, voice: Voice) -> None:
        if voice.listener:
            self._listeners.remove(voice.listener)
            voice.listener = None

    def _add_leaves(self, added: int) -> None:
        self._leaf_count += added
        if self._leaf_count + len(self._listeners) > MAX_VOICES:
            beat = self.world.now / TICKS_PER_BEAT
            raise LimitError(f"This starts more than {MAX_VOICES:,} voices at once, at beat {beat:g}.")
