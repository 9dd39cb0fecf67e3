"""Comparisons such as `elapsed >= 4`, whose answer cannot change before a time that is known in advance.

An `until` tries them at exactly that time, so that `=` works too, and not on the way there, which would be
most of the work of a long cue.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ...syntax.tree import Call, Comparison, Name, Node, String
from ..ticks import TICKS_PER_BEAT, beats_to_ticks
from ..values import REAL_TYPES, Locals, Real
from ..world import World
from .calls import gather
from .names import Scope

if TYPE_CHECKING:
    from .program import Program

_ROUNDING_TICKS = TICKS_PER_BEAT // 10**6

_Due = Callable[[World, Real, Real], int]
"""From a clock's reading and a value: the ticks at which it reads that value."""
_CLOCKS: dict[str, _Due] = {
    **dict.fromkeys(
        ("beat", "elapsed", "since"),
        lambda world, reading, value: world.now + beats_to_ticks(value - reading),
    ),
    "remaining": lambda world, reading, value: world.now + beats_to_ticks(reading - value),
    "seconds": lambda world, reading, value: beats_to_ticks(world.tempo.seconds_to_beats(float(value))),
}


def compile_operands(program: "Program", node: Comparison, scope: Scope) -> Callable[[Locals], Locals]:
    """What gives the operands of a comparison."""
    parts = [program.value(operand, scope) for operand in node.operands]
    clocks = [_clock(program, operand, scope) for operand in node.operands]
    if len(parts) != 2 or clocks.count(None) != 1:
        return gather(parts)
    world, due_ticks, clock_is_first = program.world, next(filter(None, clocks)), clocks[0] is not None
    clock, other = parts if clock_is_first else reversed(parts)

    def operands(values: Locals) -> tuple[Any, Any]:
        value = other(values)
        quiet_until = world.quiet_until
        reading = clock(values)
        if type(value) in REAL_TYPES:
            due = due_ticks(world, reading, value)
            world.quiet_until = quiet_until if due < world.now - _ROUNDING_TICKS else min(quiet_until, due)
        return (reading, value) if clock_is_first else (value, reading)

    return operands


def _clock(program: "Program", node: Node, scope: Scope) -> _Due | None:
    if not isinstance(node, Name | Call):
        return None
    # The event of `since` could itself depend on the time, unless it is named outright.
    for event in node.arguments if isinstance(node, Call) else ():
        if not all(isinstance(argument, String) for argument in getattr(event, "arguments", ())):
            return None
    meaning = program.names.resolve(node, scope, "value")
    return _CLOCKS.get(meaning.key) if meaning.kind == "function" else None
