"""Compiles expressions that give a value."""

import operator
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ...errors import CuesmithError, LimitError
from ...syntax import tree
from ...syntax.tree import Call, Name, Node
from ..arithmetic import ARITHMETIC, calculate, compare, count_up, tidy
from ..functions import FUNCTIONS, MEMORY_FUNCTIONS
from ..limits import MAX_NUMBER, MAX_VALUE_CALL_DEPTH
from ..tree import SOUND_FORMS, EventPattern, Let
from ..values import Evaluate, Locals, Sound, as_list, as_truth, as_whole_number, list_size
from ..world import World, memory_key
from .calls import arguments_of, gather, located
from .conditions import compile_pattern, heard_event
from .deadlines import compile_operands
from .names import Scope, Use

if TYPE_CHECKING:
    from .program import Program

_NOT_A_VALUE = "This is a sound, but a value is needed here."


def compile_value(program: "Program", node: Node, scope: Scope, use: Use) -> Evaluate:
    world, place = program.world, program.place(node)
    if use == "either" and not isinstance(node, tree.List) and program.names.is_sound(node, scope):
        play = program.sound(node, scope)
        return lambda values: Sound(play, values)
    match node:
        case tree.Number(value=number):
            if number > MAX_NUMBER:
                raise LimitError(f"Numbers can be at most {MAX_NUMBER:.0e} in size.")
            return partial(_constant, tidy(number))
        case tree.String(value=text):
            return partial(_constant, text)
        case Name() | Call():
            return _named(program, node, scope, use)
        case tree.Unary(operator="not"):
            truth = compile_truth(program, node.operand, scope)
            return lambda values: not truth(values)
        case tree.Unary():
            sign = operator.neg if node.operator == "-" else operator.pos
            return located(place, partial(calculate, sign), [program.value(node.operand, scope)])
        case tree.Binary(operator="and" | "or" | "implies"):
            return _logic(program, node, scope)
        case tree.Binary():
            return _arithmetic(program, node, scope)
        case tree.Comparison():
            return _comparison(program, node, scope)
        case tree.Conditional(when_false=Node() as otherwise):
            truth = compile_truth(program, node.condition, scope)
            yes, no = program.value(node.when_true, scope, use), program.value(otherwise, scope, use)
            return lambda values: yes(values) if truth(values) else no(values)
        case tree.Conditional():
            raise CuesmithError("An 'if' that gives a value needs an 'else'.")
        case Let():
            bound = program.value(node.value, scope, "either")
            body = program.value(node.body, (*scope, node.variable), use)
            return lambda values: body((*values, bound(values)))
        case tree.List():
            parts = [program.value(item, scope, "either") for item in node.items]
            return located(place, lambda *items: _paid_for(world, items), parts)
        case tree.Range():
            ends = [program.value(node.first, scope), program.value(node.last, scope)]
            return located(place, lambda first, last: _paid_for(world, count_up(first, last)), ends)
        case tree.Index():
            return located(
                place, _item, [program.value(node.target, scope), program.value(node.index, scope)]
            )
        case EventPattern():
            return compile_pattern(program, node, scope)
    raise CuesmithError(_NOT_A_VALUE if isinstance(node, SOUND_FORMS) else "A '.' has no meaning here.")


def compile_truth(program: "Program", node: Node, scope: Scope) -> Evaluate:
    evaluate = program.value(node, scope)
    if isinstance(node, tree.Comparison | EventPattern):
        return evaluate
    return located(program.place(node), as_truth, [evaluate])


def _constant(value: Any, values: Locals) -> Any:
    return value


def _is_constant(evaluate: Evaluate) -> bool:
    return getattr(evaluate, "func", None) is _constant


def _paid_for(world: World, value: Any) -> Any:
    """`value`, once the steps that a list costs are counted."""
    if isinstance(value, tuple):
        world.spend(list_size(value) // 2)
    return value


def _item(items: Any, index: Any) -> Any:
    if not as_list(items):
        raise CuesmithError("The list is empty.")
    return items[as_whole_number(index, "An index") % len(items)]


def _logic(program: "Program", node: tree.Binary, scope: Scope) -> Evaluate:
    left, right = compile_truth(program, node.left, scope), compile_truth(program, node.right, scope)
    if node.operator == "and":
        return lambda values: left(values) and right(values)
    if node.operator == "or":
        return lambda values: left(values) or right(values)
    return lambda values: not left(values) or right(values)


def _arithmetic(program: "Program", node: tree.Binary, scope: Scope) -> Evaluate:
    world, place, function = program.world, program.place(node), ARITHMETIC[node.operator]
    left, right = program.value(node.left, scope), program.value(node.right, scope)
    if _is_constant(left) and _is_constant(right):
        # A mistake is left for playing to find, as the branch that holds it may never be taken.
        with suppress(CuesmithError):
            return partial(_constant, calculate(function, left(()), right(())))
    stays_whole, joins_lists = node.operator not in ("/", "^"), node.operator == "+"

    def evaluate(values: Locals) -> Any:
        a, b = left(values), right(values)
        if (
            stays_whole
            and type(a) is int
            and type(b) is int
            and b
            and abs(whole := function(a, b)) <= MAX_NUMBER
        ):
            return whole
        try:
            if joins_lists and type(a) is tuple and type(b) is tuple:
                return _paid_for(world, a + b)
            return calculate(function, a, b)
        except CuesmithError as error:
            raise place.locate(error) from None

    return evaluate


def _comparison(program: "Program", node: tree.Comparison, scope: Scope) -> Evaluate:
    world, symbols = program.world, node.operators

    def link(symbol: str, left: Any, right: Any) -> bool:
        return compare(symbol, left, _paid_for(world, right))

    def chain(*operands: Any) -> bool:
        return all(link(symbol, *pair) for symbol, pair in zip(symbols, pairwise(operands), strict=True))

    place, operands = program.place(node), compile_operands(program, node, scope)
    holds = partial(link, *symbols) if len(symbols) == 1 else chain

    def evaluate(values: Locals) -> bool:
        try:
            return holds(*operands(values))
        except CuesmithError as error:
            raise place.locate(error) from None

    return evaluate


def _named(program: "Program", node: Name | Call, scope: Scope, use: Use) -> Evaluate:
    meaning = program.names.resolve(node, scope, use)
    if program.names.kind_of_meaning(meaning) == "sound":
        raise CuesmithError(f"'{node.name}' is a sound, but a value is needed here.")
    if isinstance(node, Call) and node.options:
        raise CuesmithError(f"Only sounds take named arguments such as '{node.options[0].name}:'.")
    if meaning.kind == "local":
        return operator.itemgetter(meaning.key)
    if meaning.kind == "constant":
        return partial(_constant, meaning.key)
    if meaning.kind == "definition":
        return _definition(program, node, meaning.key, scope)
    world = program.world
    compute, fewest, most = FUNCTIONS.get(meaning.key) or MEMORY_FUNCTIONS[meaning.key]
    arguments = arguments_of(node, fewest, most)
    if meaning.key in MEMORY_FUNCTIONS:
        parts = [_past(program, arguments[0], scope), *(program.value(part, scope) for part in arguments[1:])]
    else:
        parts = [
            program.value(part, scope, use if meaning.key == "choose" else "value") for part in arguments
        ]
    if meaning.key == "property" and isinstance(arguments[0], tree.String):
        compute(world, arguments[0].value)  # a wrong name is refused before anything plays

    def call(*given: Any) -> Any:
        world.spend(2)
        return _paid_for(world, compute(world, *given))

    return located(program.place(node), call, parts)


def _definition(program: "Program", node: Name | Call, name: str, scope: Scope) -> Evaluate:
    world, place, body = program.world, program.place(node), program.body(name, as_sound=False)
    count = len(program.names.definitions[name].parameters)
    arguments = gather([program.value(part, scope, "either") for part in arguments_of(node, count, count)])
    too_deep = LimitError(
        f"Definitions that give a value can call each other at most {MAX_VALUE_CALL_DEPTH} deep."
    )

    def evaluate(values: Locals) -> Any:
        world.value_depth += 1
        try:
            if world.value_depth > MAX_VALUE_CALL_DEPTH:
                raise too_deep
            world.spend(2)
            return body.run(arguments(values))
        except RecursionError:
            raise too_deep from None
        except CuesmithError as error:
            raise place.locate(error) from None
        finally:
            world.value_depth -= 1

    return evaluate


def _past(program: "Program", node: Node, scope: Scope) -> Evaluate:
    """The times that an event has happened: all of them, or those with the given first parameter."""
    memory = program.world.memory
    with program.errors_at(node):
        if isinstance(node, EventPattern):
            node = node.as_call()
        if not isinstance(node, Name | Call):
            raise CuesmithError('Name an event here, such as keydown or marker("door").')
        name, _ = heard_event(program, node)
        arguments = arguments_of(node, 0, 1)
    if not arguments:
        return lambda values: memory.get(name, [])
    first = program.value(arguments[0], scope)
    return lambda values: memory.get((name, memory_key(first(values))), [])
