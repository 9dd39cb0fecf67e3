"""Compiles the sounds that all others are made of."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ...errors import CuesmithError, TextError
from ...score.model import Motif
from ...score.notation import parse_motif
from ...suggest import did_you_mean
from ...syntax.tree import Call, Name, Node, String
from ..events import NOTE_EVENT, motif_event
from ..machine import Voice
from ..style import Style
from ..ticks import beats_to_ticks
from ..values import Evaluate, Locals, Play, as_beats, as_number, as_pitch, as_text, as_ticks, folded
from .calls import arguments_of, located, looks_like_decimal
from .names import Scope

if TYPE_CHECKING:
    from .program import Program


def compile_rest(program: "Program", length_node: Node, scope: Scope) -> Play:
    machine, place, length = program.machine, program.place(length_node), program.value(length_node, scope)

    def play(voice: Voice, values: Locals, style: Style) -> None:
        try:
            ticks = as_ticks(length(values), style.stretch)
        except CuesmithError as error:
            raise place.locate(error) from None
        if ticks:
            machine.wait(voice, ticks)

    return play


def compile_motif(program: "Program", node: Node, motif: Motif) -> Play:
    world, machine, take, announced = program.world, program.machine, program.machine.take, program.announced
    place, event = program.place(node), motif_event(motif.name)

    def play(voice: Voice, values: Locals, style: Style) -> None:
        if event in announced:
            machine.announce(event, (), voice)
            if voice.is_over:
                return
        first, ticks = len(take.rows), beats_to_ticks(motif.length_beats * style.stretch)
        try:
            take.add_motif(world.now, ticks, motif, style)
        except CuesmithError as error:
            raise place.locate(error) from None
        machine.wait(voice, ticks, range(first, len(take.rows)))

    return play


def _note(program: "Program", node: Name | Call, scope: Scope) -> Play:
    arguments = arguments_of(node, 2, 3)
    if len(arguments) == 3 and looks_like_decimal(*arguments[1:]):
        place = program.place(arguments[1])
        # Who writes no spaces at all means a velocity, unless that would leave the note no length.
        if place.source.text[place.offset - 1].isspace() or place.source.text[place.offset] == "0":
            raise place.error("Write a decimal with a point, or a space after the comma before a velocity.")
    return _sounding(program, node, *(program.value(part, scope) for part in arguments))


def _sounding(
    program: "Program", node: Node, pitch: Evaluate, length: Evaluate, velocity: Evaluate | None = None
) -> Play:
    world, machine, take, announced = program.world, program.machine, program.machine.take, program.announced
    place = program.place(node)

    def play(voice: Voice, values: Locals, style: Style) -> None:
        try:
            pitches, beats = pitch(values), length(values)
            ticks = as_ticks(beats, style.stretch)
            if velocity:
                style = style._replace(velocity=as_number(velocity(values), "A velocity"))
            first = len(take.rows)
            for one in pitches if type(pitches) is tuple else (pitches,):
                take.add(world.now, ticks, as_pitch(one), style)
        except CuesmithError as error:
            raise place.locate(error) from None
        machine.wait(voice, ticks, range(first, len(take.rows)))
        if NOTE_EVENT in announced:
            for row in take.rows[first:]:
                machine.announce(NOTE_EVENT, (row[2], as_beats(beats), row[3]), voice)

    return play


def _rest(program: "Program", node: Name | Call, scope: Scope) -> Play:
    return compile_rest(program, arguments_of(node, 1, 1)[0], scope)


def _loop(program: "Program", node: Name | Call, scope: Scope) -> Play:
    world, place = program.world, program.place(node)
    sound = program.sound(arguments_of(node, 1, 1)[0], scope)

    def play(voice: Voice, values: Locals, style: Style) -> None:
        world.place = place
        voice.stack.append((play, values, style))
        sound(voice, values, style)

    return play


def _quoted(node: Name | Call, example: str) -> str:
    (argument,) = arguments_of(node, 1, 1)
    if not isinstance(argument, String):
        raise CuesmithError(f"'{node.name}' takes text in quotes, as in {node.name}(\"{example}\").")
    return argument.value


def _motif(program: "Program", node: Name | Call, scope: Scope) -> Play:
    name = _quoted(node, "calm")
    alike = (motif for motif in program.motifs.values() if folded(motif.name) == folded(name))
    motif = program.motifs.get(name) or next(alike, None)
    if motif is None:
        raise CuesmithError(f"There is no motif called '{name}'.{did_you_mean(name, program.motifs)}")
    return compile_motif(program, node, motif)


def _notes(program: "Program", node: Name | Call, scope: Scope) -> Play:
    instrument = program.machine.take.default_instrument
    try:
        motif = parse_motif(_quoted(node, "C4:q E4:e"), name="", instrument=instrument)
    except TextError as error:
        quote = program.place(arguments_of(node, 1, 1)[0])
        raise quote.source.error(error.reason, quote.offset + error.column) from None
    return compile_motif(program, node, motif)


def _template(program: "Program", node: Name | Call, scope: Scope) -> Play:
    take = program.machine.take

    def instrument_for(name: Any) -> str:
        return take.spelling(f"template:{as_text(name, 'The name of a template')}")

    name, length, *pitch = arguments_of(node, 2, 3)
    if isinstance(name, String):
        instrument_for(name.value)  # a wrong name is refused before anything plays
    instrument = located(program.place(name), instrument_for, [program.value(name, scope)])
    at_pitch = program.value(pitch[0], scope) if pitch else lambda values: take.own_pitch(instrument(values))
    note = _sounding(program, node, at_pitch, program.value(length, scope))
    return lambda voice, values, style: note(voice, values, style._replace(instrument=instrument(values)))


COMPILE_BUILT_IN: dict[str, Callable[["Program", Name | Call, Scope], Play]] = {
    "note": _note,
    "rest": _rest,
    "loop": _loop,
    "motif": _motif,
    "notes": _notes,
    "template": _template,
}
