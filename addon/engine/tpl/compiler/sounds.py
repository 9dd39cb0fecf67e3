"""Compiles the forms that arrange sounds in time."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ...errors import CuesmithError
from ...suggest import did_you_mean
from ...syntax.tree import Binary, Call, Conditional, Index, List, Name, Node, Option
from .. import tree
from ..arithmetic import tidy
from ..machine import Voice
from ..style import SETTINGS, Style
from ..values import Ambiguous, Locals, Play, Real, Sound, as_list, as_number, as_pitch, describe
from .built_in_sounds import COMPILE_BUILT_IN, compile_motif, compile_rest
from .calls import arguments_of, located
from .conditions import compile_condition
from .expressions import compile_truth
from .invocations import compile_definition_call, compile_input_call
from .names import Scope

if TYPE_CHECKING:
    from .program import Program


def compile_sound(program: "Program", node: Node, scope: Scope) -> Play:
    machine = program.machine
    match node:
        case tree.Sequence():
            return _in_turn([program.sound(sound, scope) for sound in node.sounds])
        case tree.Collection():
            plays = tuple([program.sound(sound, scope) for sound in node.sounds])
            return lambda voice, values, style: machine.fork(voice, plays, values, style)
        case tree.Shift():
            sound = program.sound(node.sound, scope)
            return _in_turn([compile_rest(program, node.beats, scope), sound])
        case Conditional():
            truth, yes = compile_truth(program, node.condition, scope), program.sound(node.when_true, scope)
            no = program.sound(node.when_false, scope) if node.when_false else _silence
            return lambda voice, values, style: (yes if truth(values) else no)(voice, values, style)
        case tree.Repeat():
            return _repeat(program, node, scope)
        case tree.Until():
            sound = program.sound(node.sound, scope)
            condition, then_scope = compile_condition(program, node.condition, scope)
            then = program.sound(node.then, then_scope) if node.then else None
            return lambda voice, values, style: machine.play_until(
                voice, sound, condition, then, values, style
            )
        case tree.With():
            return _styled(program, node.settings, program.sound(node.sound, scope), scope)
        case tree.Let():
            bound = program.value(node.value, scope, "either")
            body = program.sound(node.body, (*scope, node.variable))
            return lambda voice, values, style: body(voice, (*values, bound(values)), style)
        case List(items=()):
            return _silence
        case List(items=(only,)):
            return program.sound(only, scope)
        case List():
            raise CuesmithError(
                "Commas make a list of values. Between sounds write | (in turn) or ; (together)."
            )
        case Call(options=options) if options:
            plain = Call(node.offset, node.name, node.arguments)
            return _styled(program, options, _named(program, plain, scope), scope)
        case Name() | Call():
            return _named(program, node, scope)
        case Index():
            return _computed(program, node, scope)
        case Binary(operator="//"):
            raise CuesmithError("'//' divides, and a sound is needed here. Comments start with #.")
    raise CuesmithError("This is a value, but a sound is needed here, such as note(C4, Q).")


def _silence(voice: Voice, values: Locals, style: Style) -> None:
    """The sound of no length."""


def _in_turn(plays: Sequence[Play]) -> Play:
    """Each link leaves only the next on the stack, and the last leaves nothing, so tail calls use no room."""

    def link(first: Play, rest: Play) -> Play:
        def play(voice: Voice, values: Locals, style: Style) -> None:
            voice.stack.append((rest, values, style))
            first(voice, values, style)

        return play

    chain = plays[-1]
    for earlier in reversed(plays[:-1]):
        chain = link(earlier, chain)
    return chain


def _named(program: "Program", node: Name | Call, scope: Scope) -> Play:
    meaning = program.names.resolve(node, scope, "sound")
    if program.names.kind_of_meaning(meaning) == "value":
        hint = f" To play a pitch, write note({node.name}, Q)." if meaning.kind == "constant" else ""
        raise CuesmithError(f"'{node.name}' is a value, but a sound is needed here.{hint}")
    if meaning.kind == "definition":
        return compile_definition_call(program, node, meaning.key, scope)
    if meaning.kind == "input":
        return compile_input_call(program, node, meaning.key, scope)
    if meaning.kind == "built-in sound":
        return COMPILE_BUILT_IN[meaning.key](program, node, scope)
    if meaning.kind == "motif":
        arguments_of(node, 0, 0)
        return compile_motif(program, node, program.motifs[meaning.key])
    return _computed(program, node, scope)


def _as_sound(value: Any) -> Sound:
    # Brackets around one sound read the same as a list of one.
    while isinstance(value, tuple) and len(value) <= 1:
        value = value[0] if value else Sound(_silence, ())
    if not isinstance(value, Sound):
        raise CuesmithError(f"A sound is needed here, but this is {describe(value)}.")
    return value


def _computed(program: "Program", node: Node, scope: Scope) -> Play:
    """A sound that arrives as a value: in a parameter, from a list or by chance."""
    find = located(program.place(node), _as_sound, [program.value(node, scope, "either")])

    def play(voice: Voice, values: Locals, style: Style) -> None:
        sound = find(values)
        voice.stack.append((sound.play, sound.locals, style))

    return play


def _styled(program: "Program", settings: Sequence[Option], sound: Play, scope: Scope) -> Play:
    changes = []
    for setting in settings:
        field, place = setting.name.casefold(), program.place(setting)
        if field not in SETTINGS:
            hint = did_you_mean(field, SETTINGS)
            raise place.error(f"There is no setting '{setting.name}'.{hint} Use {', '.join(SETTINGS)}.")
        changes.append(
            (Style._fields.index(field), SETTINGS[field], program.value(setting.value, scope), place)
        )

    def play(voice: Voice, values: Locals, style: Style) -> None:
        fields = list(style)
        for index, new_value, evaluate, place in changes:
            try:
                fields[index] = new_value(style, evaluate(values))
            except CuesmithError as error:
                raise place.locate(error) from None
        sound(voice, values, Style._make(fields))

    return play


def _counting(first: Any, last: Any, step: Any) -> tuple[int, Real, Real]:
    step = step.beats if isinstance(step, Ambiguous) else as_number(step, "The step after 'by'")
    if abs(step) < 1e-18:
        raise CuesmithError("The step after 'by' cannot be 0.")
    first = as_pitch(first, "The start of a repeat")
    return int((as_pitch(last, "The end of a repeat") - first) // step) + 1, first, step


def _listed(items: Any) -> tuple[int, tuple[Any, ...], None]:
    return len(as_list(items)), items, None


def _repeat(program: "Program", node: tree.Repeat, scope: Scope) -> Play:
    world, place, over = program.world, program.place(node), node.over
    if isinstance(over, tree.Counting):
        bounds = [program.value(part, scope) for part in (over.first, over.last, over.step)]
        plan = located(program.place(over), _counting, bounds)
    else:
        plan = located(program.place(over), _listed, [program.value(over, scope, "either")])
    sound = program.sound(node.sound, (*scope, node.variable))

    def turn(voice: Voice, state: Locals, style: Style) -> None:
        values, index, (count, first, step) = state
        world.place = place
        if index + 1 < count:
            voice.stack.append((turn, (values, index + 1, state[2]), style))
        if index < count:
            sound(voice, (*values, first[index] if step is None else tidy(first + index * step)), style)

    return lambda voice, values, style: turn(voice, (values, 0, plan(values)), style)
