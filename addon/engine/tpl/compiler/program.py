"""What the parts of the compiler share: the script's names, and the bodies of its definitions."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ...errors import CuesmithError
from ...score.model import Motif
from ...syntax.source import Source
from ...syntax.tree import Node
from ..machine import Machine
from ..tree import Script
from ..values import Evaluate, Place, Play
from .conditions import compile_value_body
from .expressions import compile_value
from .names import Names, Scope, Use
from .sounds import compile_sound


class Body:
    """A definition's closure. Calls hold on to this before it is filled in, which lets them recurse."""

    __slots__ = ("run",)
    run: Any


class Program:
    def __init__(self, script: Script, motifs: Mapping[str, Motif], machine: Machine) -> None:
        self.machine = machine
        self.world = machine.world
        self.motifs = motifs
        self.names = Names(script.definitions, motifs)
        self.announced: set[str] = set()
        """The events that something listens for or recalls. Other calls are not worth announcing."""
        self._script = script
        self._source = script.source
        self._bodies: dict[tuple[str, bool], Body] = {}
        self._unfilled: list[tuple[str, bool]] = []

    def main(self, node: Node, source: Source) -> Play:
        """A sound that may be written in another text than the script."""
        self._source = source
        play = self.sound(node, ())
        self._source = self._script.source
        return play

    def body(self, name: str, *, as_sound: bool) -> Body:
        key = (name, as_sound)
        if key not in self._bodies:
            self._bodies[key] = Body()
            self._unfilled.append(key)
        return self._bodies[key]

    def fill_bodies(self) -> None:
        """Compile every definition that has been asked for, and those that they use."""
        for name, as_sound in self._unfilled:
            definition = self.names.definitions[name]
            if as_sound:
                self._bodies[name, True].run = self.sound(definition.body, definition.parameters)
            else:
                self._bodies[name, False].run = compile_value_body(self, definition)
        self._unfilled.clear()

    def sound(self, node: Node, scope: Scope) -> Play:
        try:
            return compile_sound(self, node, scope)
        except CuesmithError as error:
            raise self.place(node).locate(error) from None

    def value(self, node: Node, scope: Scope, use: Use = "value") -> Evaluate:
        """With the use "either", a sound is as welcome as a number."""
        try:
            return compile_value(self, node, scope, use)
        except CuesmithError as error:
            raise self.place(node).locate(error) from None

    def place(self, node: Node) -> Place:
        return Place(self._source, node.offset)

    @contextmanager
    def errors_at(self, node: Node) -> Iterator[None]:
        try:
            yield
        except CuesmithError as error:
            raise self.place(node).locate(error) from None
