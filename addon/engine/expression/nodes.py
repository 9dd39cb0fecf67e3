"""The tree of a parsed expression."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..score.model import Motif

Counts = tuple[int, ...]
"""A solution: one value for each unknown of the whole expression, in the order of their signs."""


class Unknown(NamedTuple):
    """A repeat's count, or the index of the alternative that is played."""

    label: str
    """Its text in the expression."""
    key: str
    """Stays the same while other parts of the expression are edited."""
    min: int
    max: int | None
    section: int
    options: tuple[str, ...] = ()
    """The text of each alternative; empty for a repeat."""


@dataclass(frozen=True, eq=False)
class Node:
    start: int
    """The offset of its text in the expression."""
    children: tuple[Node, ...]

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()

    @cached_property
    def unknowns(self) -> tuple[int, ...]:
        """The indices of the unknowns in it, which are always consecutive."""
        owners = (node for node in self.walk() if isinstance(node, Repeat | Alternatives))
        return tuple(sorted(node.unknown for node in owners if node.unknown is not None))

    @cached_property
    def has_hits(self) -> bool:
        return any(isinstance(node, HitMark) for node in self.walk())

    @cached_property
    def fills(self) -> bool:
        """Whether it grows to the length of the layer that it accompanies."""
        return any(child.fills for child in self.children)

    @cached_property
    def varies(self) -> bool:
        """Whether its motifs or their lengths depend on the pass of the repeat around it."""
        return any(child.varies for child in self.children)


@dataclass(frozen=True, eq=False)
class Play(Node):
    motif: Motif


@dataclass(frozen=True, eq=False)
class HitMark(Node):
    name: str


class Series(Node):
    """Its children, one after another."""


class Layers(Node):
    """Its children at once."""

    @cached_property
    def fills(self) -> bool:
        return self.children[0].fills

    @cached_property
    def follows_first(self) -> bool:
        """Whether the first layer sets the length. When that is plain music, the longest layer does."""
        first = self.children[0]
        return bool(first.unknowns) or first.has_hits


class Cycle(Node):
    """One of its children for each pass, in turn."""

    @cached_property
    def varies(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class Alternatives(Node):
    unknown: int


@dataclass(frozen=True, eq=False)
class Repeat(Node):
    min: int
    max: int | None
    unknown: int | None
    """None for a fixed count, and for a repeat that fills an accompanying layer."""

    @property
    def counts_passes(self) -> bool:
        """False for `?`, through which cycles and steps follow the repeat further out."""
        return self.max != 1

    @cached_property
    def fills(self) -> bool:
        return self.unknown is None and self.min != self.max

    @cached_property
    def varies(self) -> bool:
        return not self.counts_passes and self.children[0].varies


@dataclass(frozen=True, eq=False)
class Transform(Node):
    function: str
    values: tuple[Fraction, ...]
    """Taken in turn, one for each pass."""
    step: Fraction
    """Added once more on every pass."""

    def amount(self, turn: int) -> Fraction:
        value = self.values[turn % len(self.values)]
        if self.function == "stretch" and self.step < 0:
            # A shrinking motif stays at its last length above zero.
            turn = min(turn, -(value // self.step) - 1)
        return value + turn * self.step if self.step else value

    @property
    def is_stepwise(self) -> bool:
        return bool(self.step) or len(self.values) > 1

    @cached_property
    def varies(self) -> bool:
        return (self.function == "stretch" and self.is_stepwise) or self.children[0].varies
