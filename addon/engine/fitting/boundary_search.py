"""Finds solutions whose motif boundaries can meet a section's exact hits, where such solutions are rare.

The music is laid down motif by motif. A beginning that has let a hit go by is dropped with all its endings.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from ..expression.lengths import footprints
from ..expression.nodes import Counts
from ..expression.shape import Item
from .leeway import Leeway
from .lengths import SectionLengths
from .spans import Span

_MOST_STEPS = 150_000

Landings = frozenset[tuple[int, int]]
"""Each way to have met the hits so far: how many, and the ticks at which the last of them fell."""


@dataclass
class _Branch:
    """The ways that one part can be played, as a tree in which they share their beginnings."""

    following: "dict[int, _Branch]" = field(default_factory=dict)
    """By the ticks of the next motif."""
    ending: Counts | None = None


class BoundarySearch:
    def __init__(
        self, lengths: SectionLengths, span: Span, leeway: Leeway, window: tuple[float, float]
    ) -> None:
        inner = (moment.seconds for moment in span.moments if "boundary" in moment.kinds)
        times = [span.start.seconds, *inner, span.end.seconds]
        self._legs = [lengths.ticks_within(*leeway.beats_range(*leg)) for leg in pairwise(times)]
        self._lengths, self._within = lengths, lengths.ticks_within(*window)
        self._steps_left = _MOST_STEPS
        self._seen: set[tuple[int, int, Landings]] = set()
        self._trees: list[tuple[tuple[int, ...], _Branch]] = []

    def solutions(self) -> Iterator[Counts]:
        if len(self._legs) > 1 and self._lengths.section.unknowns:
            self._trees = [(item.node.unknowns, self._tree(item)) for item in self._lengths.section.items]
            yield from self._search()

    def _tree(self, item: Item) -> _Branch:
        root, most_steps = _Branch(), self._steps_left // 4
        for counts in self._lengths.part_solutions(item.node):
            motifs = footprints(item.node, counts, 0, item.unit)
            branch = root
            for ticks, _ in reversed(motifs) if item.is_reversed else motifs:
                branch = branch.following.get(ticks) or branch.following.setdefault(ticks, _Branch())
            branch.ending = counts
            # Following a branch costs about a tenth of a step of the search.
            spent = 1 + len(motifs) // 10 + 10 * len(item.node.unknowns)
            self._steps_left, most_steps = self._steps_left - spent, most_steps - spent
            if most_steps < 0:
                break
        return root

    def _after(self, landings: Landings, ticks: int) -> Landings:
        """The landings that are still of use once there is a boundary at `ticks`."""
        legs = self._legs
        alive = [(met, at) for met, at in landings if ticks - at < legs[met].stop]
        self._steps_left -= 1 + len(alive) // 4
        return frozenset(
            alive + [(met + 1, ticks) for met, at in alive if met + 1 < len(legs) and ticks - at in legs[met]]
        )

    def _search(self) -> Iterator[Counts]:
        at_rest = tuple(least for least, _ in self._lengths.bounds)
        waiting = [(0, self._trees[0][1], 0, frozenset({(0, 0)}), at_rest)]
        while waiting and self._steps_left > 0:
            part, branch, ticks, landings, counts = waiting.pop()
            for motif_ticks, following in branch.following.items():
                if alive := self._after(landings, ticks + motif_ticks):
                    waiting.append((part, following, ticks + motif_ticks, alive, counts))
            if branch.ending is None or (part, ticks, landings) in self._seen:
                continue
            self._seen.add((part, ticks, landings))
            own = self._trees[part][0]
            counts = tuple(
                branch.ending[index] if index in own else count for index, count in enumerate(counts)
            )
            if part + 1 < len(self._trees):
                waiting.append((part + 1, self._trees[part + 1][1], ticks, landings, counts))
            elif ticks in self._within and any(
                met + 1 == len(self._legs) and ticks - at in self._legs[met] for met, at in landings
            ):
                yield counts
