"""Compiles events and the conditions of `until`."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from ...errors import CuesmithError
from ...syntax.tree import Binary, Call, Name, Node, Unary, walk
from ..arithmetic import equal
from ..events import INPUT_EVENTS, NOTE_EVENT, NOTE_PARAMETERS, motif_event
from ..listeners import Condition
from ..tree import Definition, EventPattern
from ..values import Evaluate, Locals, as_truth
from .calls import arguments_of, located
from .names import Meaning, Scope

if TYPE_CHECKING:
    from .program import Program

_ANYTHING = "_"


def heard_event(program: "Program", node: Name | Call) -> tuple[str, int]:
    """The name that an event is announced under, as it will be from now on, and its number of parameters."""
    meaning = program.names.resolve(node, (), "event")
    if meaning.kind == "input":
        name, count = meaning.key, len(INPUT_EVENTS[meaning.key])
    elif meaning.kind == "definition" and program.names.kind_of_meaning(meaning) != "value":
        name, count = meaning.key, len(program.names.definitions[meaning.key].parameters)
    elif meaning.kind == "motif":
        name, count = motif_event(meaning.key), 0
    elif meaning == ("built-in sound", NOTE_EVENT):
        name, count = NOTE_EVENT, len(NOTE_PARAMETERS)
    else:
        raise CuesmithError(
            f"'{node.name}' is no event. Use {', '.join(INPUT_EVENTS)}, note, a motif or a defined sound."
        )
    program.announced.add(name)
    return name, count


def compile_pattern(program: "Program", node: EventPattern, scope: Scope) -> Evaluate:
    world, place, call = program.world, program.place(node), node.as_call()
    name, count = heard_event(program, call)
    wanted = [
        (position, program.value(argument, scope))
        for position, argument in enumerate(arguments_of(call, 0, count))
        if not (isinstance(argument, Name) and argument.name == _ANYTHING)
    ]

    def matches(values: Locals) -> bool:
        if world.until_began is None:
            raise place.error(
                "An event can only be waited for after 'until'. To ask if it has been, use count()."
            )
        event = world.event
        if event is None or event.name != name:
            return False
        return all(equal(event.values[position], value(values)) for position, value in wanted)

    return matches


def compile_condition(program: "Program", node: Node, scope: Scope) -> tuple[Condition, Scope]:
    """The condition, and the scope of what follows `then`."""
    node = _with_events_marked(program, node, scope)
    bind, scope = _binder(program, node, scope)
    holds = located(program.place(node), as_truth, [program.value(node, scope)])

    def test(values: Locals) -> Locals | None:
        values = bind(values)
        return values if holds(values) else None

    return Condition(test, frozenset(_events_reached(program, node)), _needs_event(node)), scope


def compile_value_body(program: "Program", definition: Definition) -> Evaluate:
    """A definition may name a condition, with events in it."""
    bind, scope = _binder(program, definition.body, definition.parameters)
    evaluate = program.value(definition.body, scope, "either")
    return evaluate if scope == definition.parameters else lambda values: evaluate(bind(values))


def _with_events_marked(program: "Program", node: Node, scope: Scope) -> Node:
    """A sound where a truth should stand can only be an event, so the word may be left out."""
    if isinstance(node, Binary) and node.operator in ("and", "or"):
        left, right = (_with_events_marked(program, side, scope) for side in (node.left, node.right))
        return replace(node, left=left, right=right)
    if isinstance(node, Name | Call):
        meaning = program.names.find(node, scope, "either")
        if meaning and program.names.kind_of_meaning(meaning) == "sound":
            return EventPattern(node.offset, node.name, node.arguments if isinstance(node, Call) else ())
    return node


def _patterns(node: Node) -> Iterator[EventPattern]:
    if isinstance(node, EventPattern):
        yield node
    elif isinstance(node, Binary):
        yield from _patterns(node.left)
        yield from _patterns(node.right)
    elif isinstance(node, Unary):
        yield from _patterns(node.operand)


def _is_new_variable(program: "Program", name: Name, scope: Scope) -> bool:
    meaning = program.names.find(name, scope, "value")
    if name.name in scope or name.name == _ANYTHING:
        return False
    if meaning and meaning.kind == "constant":
        # Nearly every handy letter is also a pitch or a length.
        return len(name.name) == 1 and name.name.islower()
    definition = Meaning("definition", name.name)
    return meaning != definition or program.names.kind_of_meaning(definition) == "sound"


def _binder(program: "Program", node: Node, scope: Scope) -> tuple[Callable[[Locals], Locals], Scope]:
    """Adds the variables that the events of a condition bring: the parameters of the one being tested."""
    world = program.world
    positions: dict[str, dict[str, int]] = {}
    for pattern in _patterns(node):
        with program.errors_at(pattern):
            event_name, _ = heard_event(program, pattern.as_call())
        for position, argument in enumerate(pattern.arguments):
            if isinstance(argument, Name) and _is_new_variable(program, argument, scope):
                positions.setdefault(argument.name, {}).setdefault(event_name, position)

    def bind(values: Locals) -> Locals:
        event = world.event
        for by_event in positions.values():
            values += (event.values[by_event[event.name]] if event and event.name in by_event else None,)
        return values

    return bind, (*scope, *positions)


def _events_reached(program: "Program", condition: Node) -> Iterator[str]:
    """The events in a condition and in the definitions that it uses."""
    roots, seen = [condition], set()
    for root in roots:
        for node in walk(root):
            if isinstance(node, EventPattern):
                with program.errors_at(condition):
                    yield heard_event(program, node.as_call())[0]
            elif isinstance(node, Name | Call) and (meaning := program.names.find(node, (), "value")):
                is_value = meaning.kind == "definition" and program.names.kind_of_meaning(meaning) != "sound"
                if is_value and meaning not in seen:
                    seen.add(meaning)
                    roots.append(program.names.definitions[meaning.key].body)


def _needs_event(node: Node) -> bool:
    if isinstance(node, Binary) and node.operator in ("and", "or"):
        return (any if node.operator == "and" else all)(map(_needs_event, (node.left, node.right)))
    return isinstance(node, EventPattern)
