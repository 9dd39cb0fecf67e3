"""The expression tree. A language adds its own kinds by subclassing `Node` with the same decorator."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction


@dataclass(frozen=True)
class Node:
    offset: int = field(compare=False, repr=False)
    """Where an error about this node points: its first character, or its operator."""


@dataclass(frozen=True)
class Number(Node):
    value: int | Fraction


@dataclass(frozen=True)
class String(Node):
    value: str


@dataclass(frozen=True)
class Name(Node):
    name: str
    """As typed. `true`, `pi` and pitches such as `F#3` are names too: each language gives them meaning."""


@dataclass(frozen=True)
class Option(Node):
    """`name: value` among a call's arguments."""

    name: str
    value: Node


@dataclass(frozen=True)
class Call(Node):
    name: str
    arguments: tuple[Node, ...]
    options: tuple[Option, ...] = ()


@dataclass(frozen=True)
class Index(Node):
    target: Node
    index: Node


@dataclass(frozen=True)
class Attribute(Node):
    target: Node
    name: str


@dataclass(frozen=True)
class List(Node):
    items: tuple[Node, ...]


@dataclass(frozen=True)
class Range(Node):
    """`first..last`, both included."""

    first: Node
    last: Node


@dataclass(frozen=True)
class Unary(Node):
    operator: str
    """- + not"""
    operand: Node


@dataclass(frozen=True)
class Binary(Node):
    operator: str
    """+ - * / // % ^ and or implies"""
    left: Node
    right: Node


@dataclass(frozen=True)
class Comparison(Node):
    """`a < b`, or a chain such as `a < b <= c`, which holds when every link does."""

    operators: tuple[str, ...]
    """Each is one of = != < <= > >= or "in" or "not in"."""
    operands: tuple[Node, ...]


@dataclass(frozen=True)
class Conditional(Node):
    condition: Node
    when_true: Node
    when_false: Node | None
    """None only in a language whose parser sets `else_is_optional`."""


def children(node: Node) -> Iterator[Node]:
    """The nodes directly inside `node`: its fields that are nodes or tuples of nodes."""
    for value in vars(node).values():
        if isinstance(value, Node):
            yield value
        elif isinstance(value, tuple):
            yield from (item for item in value if isinstance(item, Node))


def walk(node: Node) -> Iterator[Node]:
    """`node` and everything inside it, in reading order."""
    waiting = [node]
    while waiting:
        node = waiting.pop()
        yield node
        waiting.extend(reversed(list(children(node))))
