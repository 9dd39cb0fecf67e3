"""What TPL adds to the shared expression tree."""

from dataclasses import dataclass
from typing import NamedTuple

from ..syntax.source import Source
from ..syntax.tree import Call, Node, Option


@dataclass(frozen=True)
class Sequence(Node):
    sounds: tuple[Node, ...]


@dataclass(frozen=True)
class Collection(Node):
    sounds: tuple[Node, ...]


@dataclass(frozen=True)
class Shift(Node):
    sound: Node
    beats: Node


@dataclass(frozen=True)
class Repeat(Node):
    variable: str
    over: Node
    """A list, or `Counting`."""
    sound: Node


@dataclass(frozen=True)
class Counting(Node):
    first: Node
    last: Node
    step: Node


@dataclass(frozen=True)
class Until(Node):
    sound: Node
    condition: Node
    then: Node | None


@dataclass(frozen=True)
class EventPattern(Node):
    name: str
    arguments: tuple[Node, ...]

    def as_call(self) -> Call:
        return Call(self.offset, self.name, self.arguments)


@dataclass(frozen=True)
class With(Node):
    settings: tuple[Option, ...]
    sound: Node


@dataclass(frozen=True)
class Let(Node):
    variable: str
    value: Node
    body: Node


@dataclass(frozen=True)
class Definition(Node):
    name: str
    parameters: tuple[str, ...]
    body: Node


SOUND_FORMS = (Sequence, Collection, Shift, Repeat, Until, With)


class Script(NamedTuple):
    source: Source
    definitions: dict[str, Definition]
    main: Node | None
    """The last expression."""
