"""Works out expressions. What depends on an unknown comes out as an unknown, not as a value."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from ...errors import CuesmithError, LimitError, TextError
from ...score.model import Motif
from ...score.pitch import name_to_pitch
from ...suggest import did_you_mean
from ...syntax import tree
from ...syntax.source import Source
from ..score.notes import Note
from ..values import lists
from ..values.effort import paced, spend
from ..values.logic import Truth, both, negate
from ..values.maybe import NOTHING, OneOf, only_if, split, truth_of
from ..values.operations import check_length, choose, operate
from ..values.unknown import as_whole, describe
from .functions import FUNCTIONS, call_function
from .parser import Comprehension, Loop

MAX_CALL_DEPTH = 40
MAX_RECURSIVE_CALLS = 20_000
_CONSTANTS = {"true": True, "false": False}

Scope = dict[str, Any]


class Definition(NamedTuple):
    parameters: tuple[str, ...]
    body: tree.Node
    is_from_library: bool


def _attribute(target: Any, name: str) -> Any:
    if type(target) is Note and name in Note.ATTRIBUTES:
        return getattr(target, name)
    if target is NOTHING:
        return NOTHING
    waiting = [split(target)[0]]
    while waiting:
        option = waiting.pop()
        if isinstance(option, OneOf):
            waiting += [inner for _, inner in option.options]
        elif name not in (known := getattr(option, "ATTRIBUTES", ())):
            raise CuesmithError(f"There is no .{name} on {describe(option)}.{did_you_mean(name, known)}")
    return getattr(target, name)


class Interpreter:
    def __init__(self, source: Source, motif_named: Callable[[str], Motif]) -> None:
        self.source = source
        self.names: Scope = {}
        self.definitions: dict[str, Definition] = {}
        self.library: Mapping[str, Definition] = {}
        self._motif_named = motif_named
        self._in_library = False
        self._running: list[str] = []
        self._recursive_calls = 0
        self._said_of_notes: dict[tuple[Any, ...], Any] = {}
        """What library functions gave. Many rules ask for the same interval, and each asks many times."""

    def evaluate(self, node: tree.Node, scope: Scope) -> Any:
        try:
            spend(1)
            return _EVALUATORS[type(node)](self, node, scope)
        except CuesmithError as error:
            raise self.located(error, node) from None

    def located(self, error: CuesmithError, node: tree.Node) -> CuesmithError:
        """`error` at the user's own line: for a mistake that shows inside the library, at the call."""
        if self._in_library or (isinstance(error, TextError) and error.source == self.source.name):
            return error
        make = self.source.limit_error if isinstance(error, LimitError) else self.source.error
        return make(str(error), node.offset)

    def _literal(self, node: tree.Number | tree.String, scope: Scope) -> Any:
        return node.value

    def _name(self, node: tree.Name, scope: Scope) -> Any:
        name = node.name
        if name in scope:
            return scope[name]
        if name in self.names and not self._in_library:
            return self.names[name]
        if name.lower() in _CONSTANTS:
            return _CONSTANTS[name.lower()]
        if name[-1].isdigit() and (pitch := name_to_pitch(name)) is not None:
            return pitch
        hint = did_you_mean(name, [*scope, *self.names])
        if name_to_pitch(name) is not None and name[0].isupper():
            hint = f" A pitch needs its octave, as in {name}4."
        raise CuesmithError(f"Nothing is called '{name}' here.{hint}")

    def _list(self, node: tree.List, scope: Scope) -> list[Any]:
        values: list[Any] = []
        for item in node.items:
            value = self.evaluate(item, scope)
            values += value if isinstance(item, tree.Range) else [value]
            check_length(len(values))
        return values

    def _range(self, node: tree.Range, scope: Scope) -> list[int]:
        first, last = (
            as_whole(self.evaluate(end, scope), "Each end of a range") for end in (node.first, node.last)
        )
        check_length(last - first)
        spend(max(0, last - first) / 8)
        return list(range(first, last + 1))

    def _attribute(self, node: tree.Attribute, scope: Scope) -> Any:
        return _attribute(self.evaluate(node.target, scope), node.name)

    def _index(self, node: tree.Index, scope: Scope) -> Any:
        return lists.member_at(self.evaluate(node.target, scope), self.evaluate(node.index, scope))

    def _unary(self, node: tree.Unary, scope: Scope) -> Any:
        if node.operator == "not":
            return negate(self._truth(node.operand, scope))
        return operate(node.operator, 0, self.evaluate(node.operand, scope))

    def _truth(self, node: tree.Node, scope: Scope) -> Truth:
        """A list of truths counts as one where and, or, not or implies needs it."""
        value = self.evaluate(node, scope)
        try:
            return lists.all_of(value) if isinstance(value, list) else truth_of(value)
        except CuesmithError as error:
            raise self.located(error, node) from None

    def _binary(self, node: tree.Binary, scope: Scope) -> Any:
        sign = node.operator
        if sign not in ("and", "or", "implies"):
            return operate(sign, self.evaluate(node.left, scope), self.evaluate(node.right, scope))
        left = self._truth(node.left, scope)
        if left is (sign == "or"):
            return sign != "and"
        return operate(sign, left, self._truth(node.right, scope))

    def _comparison(self, node: tree.Comparison, scope: Scope) -> Truth:
        left = self.evaluate(node.operands[0], scope)
        holds: Truth = True
        for sign, operand in zip(node.operators, node.operands[1:], strict=True):
            right = self.evaluate(operand, scope)
            holds, left = both(holds, operate(sign, left, right)), right
        return holds

    def _conditional(self, node: tree.Conditional, scope: Scope) -> Any:
        assert node.when_false is not None
        condition = self._truth(node.condition, scope)
        if isinstance(condition, bool):
            return self.evaluate(node.when_true if condition else node.when_false, scope)
        return choose(condition, self.evaluate(node.when_true, scope), self.evaluate(node.when_false, scope))

    def _rounds(self, loop: Loop, scope: Scope, exists: Truth) -> Iterator[tuple[Scope, Truth]]:
        for member in paced(lists.members(self.evaluate(loop.source, scope))):
            value, is_there = split(member)
            values = [value] if len(loop.names) == 1 else value
            if not isinstance(values, list) or len(values) != len(loop.names):
                found = f"a list of {len(values)}" if isinstance(values, list) else describe(value)
                raise CuesmithError(f"This loop names {len(loop.names)} values, but gets {found}.")
            inner = scope | dict(zip(loop.names, values, strict=True))
            spend(1)
            if loop.condition is not None:
                is_there = both(is_there, self._truth(loop.condition, inner))
            if (is_there := both(exists, is_there)) is not False:
                yield inner, is_there

    def _comprehension(self, node: Comprehension, scope: Scope) -> list[Any]:
        rounds: list[tuple[Scope, Truth]] = [(scope, True)]
        for loop in node.loops:
            deeper: list[tuple[Scope, Truth]] = []
            for outer, exists in paced(rounds):
                deeper += self._rounds(loop, outer, exists)
                check_length(len(deeper))
            rounds = deeper
        values = [only_if(exists, self.evaluate(node.value, inner)) for inner, exists in paced(rounds)]
        return lists.members(values)

    def _call(self, node: tree.Call, scope: Scope) -> Any:
        arguments = [self.evaluate(argument, scope) for argument in node.arguments]
        options = {option.name: self.evaluate(option.value, scope) for option in node.options}
        if len(options) < len(node.options):
            raise CuesmithError("This call gives the same name twice.")
        definition = None if self._in_library else self.definitions.get(node.name)
        name = node.name.lower()
        if definition is not None:
            return self.run(node.name, definition, arguments, options)
        if name in self.library:
            return self._run_from_library(name, arguments, options)
        if name in FUNCTIONS:
            return call_function(name, arguments, options)
        if name == "motif":
            if options or len(arguments) != 1 or not isinstance(arguments[0], str):
                raise CuesmithError('motif() takes the name of a motif in quotes: motif("theme").')
            return self._motif_named(arguments[0])
        hint = did_you_mean(name, [*self.definitions, *self.library, *FUNCTIONS])
        raise CuesmithError(f"There is no function '{node.name}'.{hint}")

    def _run_from_library(self, name: str, arguments: list[Any], options: Scope) -> Any:
        if options or not all(type(argument) is Note for argument in arguments):
            return self.run(name, self.library[name], arguments, options)
        if (call := (name, *arguments)) not in self._said_of_notes:
            self._said_of_notes[call] = self.run(name, self.library[name], arguments, options)
        return self._said_of_notes[call]

    def run(self, name: str, definition: Definition, arguments: list[Any], options: Scope) -> Any:
        """Call a function that is written in the language."""
        parameters = definition.parameters
        if len(arguments) > len(parameters) or set(options) != set(parameters[len(arguments) :]):
            raise CuesmithError(f"Call it as {name}({', '.join(parameters)}).")
        if len(self._running) >= MAX_CALL_DEPTH:
            raise LimitError(f"Functions call each other more than {MAX_CALL_DEPTH} deep.")
        self._recursive_calls += not definition.is_from_library and name in self._running
        if self._recursive_calls > MAX_RECURSIVE_CALLS:
            raise LimitError(f"Functions call themselves more than {MAX_RECURSIVE_CALLS:,} times.")
        outer, self._in_library = self._in_library, definition.is_from_library
        self._running.append(name)
        try:
            return self.evaluate(definition.body, dict(zip(parameters, arguments, strict=False)) | options)
        finally:
            self._in_library = outer
            self._running.pop()


_EVALUATORS: dict[type, Callable[[Interpreter, Any, Scope], Any]] = {
    tree.Number: Interpreter._literal,
    tree.String: Interpreter._literal,
    tree.Name: Interpreter._name,
    tree.List: Interpreter._list,
    tree.Range: Interpreter._range,
    tree.Attribute: Interpreter._attribute,
    tree.Index: Interpreter._index,
    tree.Unary: Interpreter._unary,
    tree.Binary: Interpreter._binary,
    tree.Comparison: Interpreter._comparison,
    tree.Conditional: Interpreter._conditional,
    tree.Call: Interpreter._call,
    Comprehension: Interpreter._comprehension,
}
