"""Compiles calls of definitions and of input events. Each call is an event too (section 10 of the paper)."""

from typing import TYPE_CHECKING

from ...errors import CuesmithError
from ...syntax.tree import Call, Name
from ..events import INPUT_EVENTS, checked_input
from ..machine import Voice
from ..style import Style
from ..tree import Definition
from ..values import Locals, Play
from .calls import arguments_of, gather, located
from .names import Scope

if TYPE_CHECKING:
    from .program import Program


def compile_definition_call(program: "Program", node: Name | Call, name: str, scope: Scope) -> Play:
    world, machine, announced = program.world, program.machine, program.announced
    place, body = program.place(node), program.body(name, as_sound=True)
    count = len(program.names.definitions[name].parameters)
    arguments = gather([program.value(part, scope, "either") for part in arguments_of(node, count, count)])

    def play(voice: Voice, values: Locals, style: Style) -> None:
        given = arguments(values)
        world.place = place
        voice.stack.append((body.run, given, style))
        if name in announced:
            machine.announce(name, given, voice)

    return play


def compile_handler(program: "Program", definition: Definition, event: str) -> Play:
    """A definition as the answer to an input event, of whose parameters it may take only the first few."""
    world, place, count = program.world, program.place(definition), len(definition.parameters)
    if count > len(INPUT_EVENTS[event]):
        raise CuesmithError(
            f"'{definition.name}' answers the event {event}({', '.join(INPUT_EVENTS[event])}), "
            "so it can have no more parameters than that. For a sound of your own, choose another name."
        )
    body = program.body(definition.name, as_sound=True)

    def play(voice: Voice, values: Locals, style: Style) -> None:
        world.place = place
        voice.stack.append((body.run, values[:count], style))

    return play


def compile_input_call(program: "Program", node: Name | Call, event: str, scope: Scope) -> Play:
    """The script as its own performer: `key(20) @ 10` is the same as that key going down (section 11)."""
    machine = program.machine
    definitions = program.names.handlers.get(event, [])
    # Where both `key` and `keydown` are defined, one can call the other without calling itself.
    called = [definition for definition in definitions if definition.name.casefold() == node.name.casefold()]
    handlers = tuple(compile_handler(program, definition, event) for definition in called or definitions)
    parts = [program.value(part, scope) for part in arguments_of(node, 0, len(INPUT_EVENTS[event]))]
    parameters = located(program.place(node), lambda *given: checked_input(event, given), parts)

    def play(voice: Voice, values: Locals, style: Style) -> None:
        given = parameters(values)
        machine.announce(event, given, voice)
        if handlers and not voice.is_over:
            machine.fork(voice, handlers, given, style)

    return play
