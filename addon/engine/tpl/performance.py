"""A script as it plays. It is told of each input when that happens, so it cannot look ahead."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..collector import paused_collector
from ..errors import CuesmithError, LimitError
from ..score.model import DEFAULT_INSTRUMENT, Motif, Score
from ..timing.tempo import TempoCurve
from .compiler.invocations import compile_handler
from .compiler.names import Meaning
from .compiler.program import Program
from .dice import Dice
from .events import PROPERTY_CHANGE, Input, checked_input
from .limits import MAX_OPEN_BEATS, MAX_STEPS
from .machine import Machine
from .take import Take
from .ticks import TICKS_PER_BEAT, beats_to_ticks, ticks_to_beats
from .tree import Script
from .values import Place, Play
from .world import World

DEFAULT_BPM = 120


@dataclass(frozen=True, kw_only=True)
class Stage:
    """All that is settled before a script begins."""

    tempo: TempoCurve = field(default_factory=lambda: TempoCurve.constant(DEFAULT_BPM))
    seconds: float | None = None
    """Where every sound stops. Without it the script must end by itself, within `most_beats`."""
    most_beats: int = MAX_OPEN_BEATS
    most_steps: int = MAX_STEPS
    if_endless: str = "Say how many seconds to play."
    seed: int = 0
    instrument: str = DEFAULT_INSTRUMENT
    motifs: Mapping[str, Motif] = field(default_factory=dict)
    templates: Mapping[str, float] | None = None
    """The root pitch of each. None lets any name through, for the mixer to check."""
    properties: Mapping[str, float] = field(default_factory=dict)
    """Their values at the start."""


class Performance:
    def __init__(self, script: Script, stage: Stage, *, call: Script | None = None) -> None:
        """Compile the script. With `call`, that plays instead, and only what it uses must be right."""
        self._stage = stage
        entry = call or script
        self._main_place = Place(entry.source, entry.main.offset if entry.main else 0)
        end_ticks = None if stage.seconds is None else self._ticks_at(stage.seconds)
        self._world = World(stage.tempo, end_ticks, stage.properties, self._main_place, stage.most_steps)
        self._machine = Machine(self._world, Take(stage.instrument, stage.templates))
        self._times_heard: Counter[str] = Counter()
        self._handlers: dict[str, list[Play]] = {}

        program = Program(script, stage.motifs, self._machine)
        if call is None:
            self._compile_definitions(program)
        if entry.main:
            main = program.main(entry.main, entry.source)
            self._machine.start(main, (), Dice.for_occasion(stage.seed, "", 0), as_answer=False)
        program.fill_bodies()
        if not entry.main and not self._handlers:
            last_name = next(reversed(script.definitions), "note(C4, Q)")
            reason = f"There is nothing to play. End the script with a sound, such as {last_name}."
            raise entry.source.error(reason, len(entry.source.text.rstrip()))

    def hear(self, happening: Input) -> None:
        """Play up to an input, and take it in. Inputs come in time order; those past the end are ignored."""
        world, machine = self._world, self._machine
        ticks = self._ticks_at(happening.seconds)
        if world.end_ticks is not None and ticks >= world.end_ticks:
            return
        if ticks < world.now:
            raise CuesmithError(f"The input at {happening.seconds:g} s comes after a later one.")
        with self._placing_errors():
            # Nothing sounds until every input of an instant is in, so a chord is heard as a whole.
            if ticks > world.now:
                machine.run_until(ticks)
            if happening.name == PROPERTY_CHANGE:
                world.set_property(*happening.values)
                machine.test_conditions()
                return
            values = checked_input(happening.name, happening.values)
            machine.announce(happening.name, values)
            self._times_heard[happening.name] += 1
            for handler in self._handlers.get(happening.name, ()):
                dice = Dice.for_occasion(self._stage.seed, happening.name, self._times_heard[happening.name])
                machine.start(handler, values, dice, as_answer=True)

    def finish(self) -> Score:
        """Play to the end, and give all that was played."""
        world, machine, stage = self._world, self._machine, self._stage
        end_ticks = world.end_ticks
        with self._placing_errors():
            machine.run_until(
                world.now + stage.most_beats * TICKS_PER_BEAT + 1 if end_ticks is None else end_ticks
            )
            if end_ticks is None and machine.is_playing:
                raise LimitError(
                    f"This is still playing after {stage.most_beats:,} beats. {stage.if_endless}"
                )
        if end_ticks is None:
            end_ticks = machine.last_end_ticks
        else:
            machine.stop_all()
        return Score(ticks_to_beats(end_ticks), machine.take.notes(), blocks=machine.take.blocks())

    def _ticks_at(self, seconds: float) -> int:
        return beats_to_ticks(self._stage.tempo.seconds_to_beats(seconds))

    def _compile_definitions(self, program: Program) -> None:
        names = program.names
        for event, definitions in names.handlers.items():
            for definition in definitions:
                with program.errors_at(definition):
                    self._handlers.setdefault(event, []).append(compile_handler(program, definition, event))
        for name in names.definitions:
            program.body(name, as_sound=names.kind_of_meaning(Meaning("definition", name)) == "sound")

    @contextmanager
    def _placing_errors(self) -> Iterator[None]:
        try:
            yield
        except CuesmithError as error:
            place = self._world.place.locate(error)
            has_run_out = self._machine.take.is_full or self._world.steps > self._stage.most_steps
            if self._world.end_ticks is None and has_run_out:
                raise self._main_place.locate(
                    LimitError(f"{place.reason} {self._stage.if_endless}")
                ) from None
            raise place from None


def play_script(
    script: Script, stage: Stage, inputs: Iterable[Input] = (), *, call: Script | None = None
) -> Score:
    """The whole of a performance, with `inputs` in time order."""
    performance = Performance(script, stage, call=call)
    with paused_collector():
        for happening in inputs:
            performance.hear(happening)
        return performance.finish()
