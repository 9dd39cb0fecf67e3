"""The places in a section's music that a hit can fall on."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..expression.lengths import bar_lines
from ..expression.plan import Plan


class Grid:
    """Places are in beats from the section's start, and always include its two ends."""

    def __init__(self, plan: Plan, counts: Sequence[int], section: int) -> None:
        self._unit = plan.ticks_per_beat
        self._motifs = plan.footprints(counts, section)
        self._boundaries = np.cumsum([0, *(ticks for ticks, _ in self._motifs)], dtype=np.int64)
        self._places: dict[frozenset[str], np.ndarray] = {}

    @cached_property
    def _bars(self) -> np.ndarray:
        starts = (ticks for ticks, _ in bar_lines(self._motifs, self._unit))
        return np.array([*starts, self._boundaries[-1]], dtype=np.int64)

    def _beats(self) -> np.ndarray:
        """Counted anew from each bar line."""
        per_bar = -(-np.diff(self._bars) // self._unit)
        within_bar = np.arange(per_bar.sum()) - np.repeat(np.cumsum(per_bar) - per_bar, per_bar)
        return np.append(np.repeat(self._bars[:-1], per_bar) + within_bar * self._unit, self._bars[-1])

    def _ticks(self, kind: str) -> np.ndarray:
        return self._boundaries if kind == "boundary" else self._bars if kind == "bar" else self._beats()

    def places(self, kinds: frozenset[str]) -> np.ndarray:
        """The places that are of all the kinds at once, in order."""
        if kinds not in self._places:
            ticks, *others = map(self._ticks, kinds)
            for other in others:
                ticks = np.intersect1d(ticks, other)
            self._places[kinds] = ticks / self._unit
        return self._places[kinds]

    def around(self, kind: str, beats: float) -> list[float]:
        """The place on each side of `beats`."""
        places = self.places(frozenset([kind]))
        after = int(places.searchsorted(beats))
        return places[max(after - 1, 0) : after + 1].tolist()
