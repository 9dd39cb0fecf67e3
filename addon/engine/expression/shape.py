"""The duration expression as a tree: all that counting and ranking need to know of the music.

Music that is not played has no choices. Its unknowns rest at their lowest values, and a part of no
length is one solution however it comes about, so no two solutions differ only in what is not heard.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import TextError
from .checks import changes_length
from .lengths import grain_ticks, inner_unit, is_stretch, length_ticks
from .nodes import Alternatives, Layers, Node, Repeat, Series, Transform

Bounds = Sequence[tuple[int, int | None]]
"""The least and the most that each unknown of the plan may be."""


class Item(NamedTuple):
    """A node, with the ticks to a beat at which it is played."""

    node: Node
    unit: int
    is_reversed: bool = False


@dataclass(frozen=True, eq=False)
class Chain:
    fixed_ticks: int
    parts: tuple[Loop | Choice, ...]

    def ticks(self, counts: Sequence[int]) -> int:
        return self.fixed_ticks + sum(part.ticks(counts) for part in self.parts)

    def least_ticks(self, bounds: Bounds) -> int:
        return self.fixed_ticks + sum(part.least_ticks(bounds) for part in self.parts)

    def grain(self) -> int:
        return math.gcd(self.fixed_ticks, *(part.grain() for part in self.parts))

    def settle(self, counts: list[int], bounds: Bounds) -> None:
        """Put the unknowns that are not heard at rest."""
        for part in self.parts:
            part.settle(counts, bounds)

    def shorten(self, counts: list[int], bounds: Bounds) -> None:
        """Set the unknowns for the shortest music."""
        for part in self.parts:
            part.shorten(counts, bounds)


@dataclass(frozen=True, eq=False)
class Loop:
    node: Repeat
    body: Chain
    """What lasts equally long on every pass."""
    changing: tuple[Item, ...]
    """What does not. It holds no unknowns."""
    _changing_totals: list[int] = field(default_factory=lambda: [0])

    def limits(self, bounds: Bounds) -> tuple[int, int | None]:
        return (self.node.min, self.node.min) if self.node.unknown is None else bounds[self.node.unknown]

    def changing_ticks(self, count: int) -> int:
        """The ticks that the changing items take in the first `count` passes."""
        if not self.changing:
            return 0
        totals = self._changing_totals
        for turn in range(len(totals) - 1, count):
            totals.append(
                totals[-1] + sum(length_ticks(node, (), turn, unit) for node, unit, _ in self.changing)
            )
        return totals[count]

    def ticks(self, counts: Sequence[int]) -> int:
        count = self.node.min if self.node.unknown is None else counts[self.node.unknown]
        return count * self.body.ticks(counts) + self.changing_ticks(count)

    def least_ticks(self, bounds: Bounds) -> int:
        count = self.limits(bounds)[0]
        return count * self.body.least_ticks(bounds) + self.changing_ticks(count)

    def grain(self) -> int:
        return math.gcd(self.body.grain(), *(grain_ticks(node, unit) for node, unit, _ in self.changing))

    def settle(self, counts: list[int], bounds: Bounds) -> None:
        if self.ticks(counts):
            self.body.settle(counts, bounds)
        else:
            self.shorten(counts, bounds)

    def shorten(self, counts: list[int], bounds: Bounds) -> None:
        _rest(self.node, counts, bounds)
        if self.limits(bounds)[0]:
            self.body.shorten(counts, bounds)


@dataclass(frozen=True, eq=False)
class Choice:
    node: Alternatives
    branches: tuple[Chain, ...]

    def allowed(self, bounds: Bounds) -> range:
        least, most = bounds[self.node.unknown]
        return range(least, (most or 0) + 1)

    def shortest_branch(self, bounds: Bounds) -> int:
        return min(self.allowed(bounds), key=lambda index: self.branches[index].least_ticks(bounds))

    def ticks(self, counts: Sequence[int]) -> int:
        return self.branches[counts[self.node.unknown]].ticks(counts)

    def least_ticks(self, bounds: Bounds) -> int:
        return min(self.branches[index].least_ticks(bounds) for index in self.allowed(bounds))

    def grain(self) -> int:
        return math.gcd(*(branch.grain() for branch in self.branches))

    def settle(self, counts: list[int], bounds: Bounds) -> None:
        if not self.ticks(counts):
            self.shorten(counts, bounds)
            return
        for index, branch in enumerate(self.branches):
            if index == counts[self.node.unknown]:
                branch.settle(counts, bounds)
            else:
                _rest(self.node.children[index], counts, bounds)

    def shorten(self, counts: list[int], bounds: Bounds) -> None:
        _rest(self.node, counts, bounds)
        shortest = counts[self.node.unknown] = self.shortest_branch(bounds)
        self.branches[shortest].shorten(counts, bounds)


def _rest(node: Node, counts: list[int], bounds: Bounds) -> None:
    for index in node.unknowns:
        counts[index] = bounds[index][0]


def flatten(node: Node, unit: int) -> Iterator[Item]:
    """The hits, the repeats and alternatives with unknowns, and the fixed music of `node`, in order."""
    is_open = bool(node.unknowns) or node.has_hits
    if isinstance(node, Series):
        for child in node.children:
            yield from flatten(child, unit)
    elif is_open and isinstance(node, Layers):
        yield from flatten(node.children[0], unit)
    elif is_open and isinstance(node, Transform) and not (is_stretch(node) and node.is_stepwise):
        items = list(flatten(node.children[0], inner_unit(node, 0, unit)))
        if node.function == "reverse":
            items = [item._replace(is_reversed=not item.is_reversed) for item in reversed(items)]
        yield from items
    else:
        yield Item(node, unit)


def build_chain(items: Sequence[Item], text: str) -> Chain:
    fixed_ticks = sum(length_ticks(node, (), 0, unit) for node, unit, _ in items if not node.unknowns)
    return Chain(fixed_ticks, tuple(_build_part(item, text) for item in items if item.node.unknowns))


def _build_part(item: Item, text: str) -> Loop | Choice:
    node, unit, _ = item
    if changes_length(node, unit) or not isinstance(node, Repeat | Alternatives):
        reason = "A part whose length changes from pass to pass cannot also hold an open count or a choice."
        raise TextError.at(reason, text, node.start)
    if isinstance(node, Alternatives):
        return Choice(node, tuple(build_chain(list(flatten(each, unit)), text) for each in node.children))
    steady: list[Item] = []
    changing: list[Item] = []
    for inner in flatten(node.children[0], unit):
        (changing if not inner.node.unknowns and changes_length(inner.node, inner.unit) else steady).append(
            inner
        )
    return Loop(node, build_chain(steady, text), tuple(changing))
