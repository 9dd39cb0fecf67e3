"""Images given by a formula (Lesbros, section 2.3.2). Only the places that are read are worked out."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..score.pitch import name_to_pitch
from ..suggest import did_you_mean
from ..syntax import tree
from ..syntax.parser import parse_expression
from ..syntax.source import Source

MAX_FORMULA_PARTS = 1000
VARIABLES = ("x", "y", "t", "r", "theta", "row", "hz", "pitch", "note", "harmonic")

Variables = Mapping[str, Callable[[], np.ndarray]]
_Term = Callable[[Variables], Any]


def _noise(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """One value from 0 to 1 for each pair of whole numbers."""
    a, b = (np.floor(np.nan_to_num(value) % 2**32).astype(np.uint64) for value in np.atleast_1d(a, b))
    bits = a * np.uint64(0x9E3779B97F4A7C15) + (b + np.uint64(1)) * np.uint64(0xC2B2AE3D27D4EB4F)
    for _ in range(2):
        bits = (bits ^ bits >> np.uint64(31)) * np.uint64(0xBF58476D1CE4E5B9)
    return (bits >> np.uint64(40)) / 2**24


_CONSTANTS = {"pi": np.pi, "tau": 2 * np.pi, "true": 1.0, "false": 0.0}
_PLAIN_FUNCTIONS = (
    "sin",
    "cos",
    "tan",
    "tanh",
    "exp",
    "log",
    "log2",
    "sqrt",
    "abs",
    "floor",
    "ceil",
    "round",
)
_FUNCTIONS: dict[str, tuple[int, Callable[..., Any]]] = {
    **{name: (1, getattr(np, name)) for name in _PLAIN_FUNCTIONS},
    "fract": (1, lambda value: value % 1),
    "min": (2, np.minimum),
    "max": (2, np.maximum),
    "atan2": (2, np.arctan2),
    "hypot": (2, np.hypot),
    "noise": (2, _noise),
    "clamp": (3, np.clip),
    "mix": (3, lambda a, b, share: a + (b - a) * share),
}
_UNARY: dict[str, Callable[..., Any]] = {"-": np.negative, "+": np.positive, "not": np.logical_not}
_BINARY: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "//": np.floor_divide,
    "%": np.mod,
    "^": np.power,
    "and": np.logical_and,
    "or": np.logical_or,
    "implies": lambda a, b: np.logical_or(np.logical_not(a), b),
    "=": lambda a, b: np.abs(a - b) < 1e-9,
    "!=": lambda a, b: np.abs(a - b) >= 1e-9,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
}


def _applied(function: Callable[..., Any], *terms: _Term) -> _Term:
    return lambda variables: np.asarray(function(*(term(variables) for term in terms)), np.float64)


class Formula:
    def __init__(self, text: str, what: str = "Formula") -> None:
        self._source = Source(text, what)
        root = parse_expression(self._source)
        if sum(1 for _ in tree.walk(root)) > MAX_FORMULA_PARTS:
            raise self._source.limit_error(f"A formula has at most {MAX_FORMULA_PARTS:,} parts.", 0)
        self._term = self._build(root)

    def levels(self, variables: Variables) -> np.ndarray:
        """The formula's values, kept within 0 to 1. What is not a number counts as 0."""
        with np.errstate(all="ignore"):
            return np.fmin(np.fmax(self._term(variables), 0), 1).astype(np.float32)

    def _build(self, node: tree.Node) -> _Term:
        match node:
            case tree.Number():
                return _applied(lambda: float(node.value))
            case tree.Name():
                return self._name(node)
            case tree.Unary():
                return _applied(_UNARY[node.operator], self._build(node.operand))
            case tree.Binary():
                return _applied(_BINARY[node.operator], self._build(node.left), self._build(node.right))
            case tree.Comparison():
                return self._comparison(node)
            case tree.Conditional(when_false=tree.Node() as when_false):
                return _applied(np.where, *map(self._build, (node.condition, node.when_true, when_false)))
            case tree.Call():
                return self._call(node)
        raise self._source.error(
            "A number is needed here. Lists and ranges stand only after 'in'.", node.offset
        )

    def _name(self, node: tree.Name) -> _Term:
        name = node.name.casefold().replace("θ", "theta").replace("π", "pi")
        if name in VARIABLES:
            return lambda variables: variables[name]()
        value = _CONSTANTS.get(name, name_to_pitch(name) if name[-1].isdigit() else None)
        if value is None:
            hint = did_you_mean(name, [*VARIABLES, *_CONSTANTS]) or f" Use {', '.join(VARIABLES)}."
            raise self._source.error(f"'{node.name}' has no meaning here.{hint}", node.offset)
        return _applied(lambda: value)

    def _call(self, node: tree.Call) -> _Term:
        if node.name.casefold() not in _FUNCTIONS:
            hint = did_you_mean(node.name, _FUNCTIONS)
            raise self._source.error(f"There is no function '{node.name}'.{hint}", node.offset)
        count, function = _FUNCTIONS[node.name.casefold()]
        if len(node.arguments) != count or node.options:
            wanted = "one number" if count == 1 else f"{count} numbers"
            raise self._source.error(f"'{node.name}' takes {wanted}. Decimals have a point.", node.offset)
        return _applied(function, *map(self._build, node.arguments))

    def _comparison(self, node: tree.Comparison) -> _Term:
        if node.operators in (("in",), ("not in",)):
            inside = self._membership(*node.operands)
            return _applied(np.asarray if node.operators == ("in",) else np.logical_not, inside)
        if not set(node.operators) <= set(_BINARY):
            raise self._source.error(
                "'in' cannot be part of a chain. Join the tests with 'and'.", node.offset
            )
        first, *others = map(self._build, node.operands)

        def holds(variables: Variables) -> Any:
            left, result = first(variables), np.True_
            for operator, term in zip(node.operators, others, strict=True):
                right = term(variables)
                left, result = right, result & _BINARY[operator](left, right)
            return result

        return _applied(np.asarray, holds)

    def _membership(self, member: tree.Node, group: tree.Node) -> _Term:
        if not isinstance(group, tree.List | tree.Range):
            raise self._source.error("After 'in' comes a list, like [0, 4, 7], or a range.", group.offset)
        items = group.items if isinstance(group, tree.List) else (group,)
        spans = [(item.first, item.last) if isinstance(item, tree.Range) else (item,) for item in items]
        term, bounds = self._build(member), [list(map(self._build, span)) for span in spans]

        def is_inside(variables: Variables) -> Any:
            value, found = term(variables), np.False_
            for span in bounds:
                ends = [bound(variables) for bound in span]
                found = found | (ends[0] - 1e-9 <= value) & (value <= ends[-1] + 1e-9)
            return found

        return is_inside
