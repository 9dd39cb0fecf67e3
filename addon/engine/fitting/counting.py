"""How many solutions have each length, exactly and without listing one.

A table holds the coefficients of a generating function: entry i is the number of ways to last i grains.
Parts in a row multiply their tables, and alternatives add theirs. The entries are Python integers.
"""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from ..expression.shape import Bounds, Chain, Choice, Loop


def loop_passes(
    loop: Loop, bounds: Bounds, grain: int, size: int, body_grains: int
) -> Iterator[tuple[int, int]]:
    """Each count above 0 that can fit in a table of `size`, with the grains its changing items take.

    `body_grains` is the shortest that the body can be, not counting silence.
    """
    least, most = loop.limits(bounds)
    if loop.changing:
        body_grains = loop.body.least_ticks(bounds) // grain
    for passes in count(max(least, 1)):
        if most is not None and passes > most:
            return
        offset = loop.changing_ticks(passes) // grain
        if offset + passes * body_grains >= size:
            return
        yield passes, offset


class Counter:
    def __init__(self, bounds: Bounds, grain: int, size: int) -> None:
        self._bounds = bounds
        self._grain = grain
        self._size = size

    def _zeros(self) -> np.ndarray:
        return np.zeros(self._size, dtype=object)

    def _delayed(self, table: np.ndarray, grains: int) -> np.ndarray:
        delayed = self._zeros()
        if grains < self._size:
            delayed[grains:] = table[: self._size - grains]
        return delayed

    def ways(self, chain: Chain) -> np.ndarray:
        table = self._zeros()
        table[0] = 1
        for part in chain.parts:
            if isinstance(part, Loop) and not part.body.parts and not part.changing and part.body.fixed_ticks:
                table = self._times_plain_loop(table, part)
            else:
                own = self._loop_ways(part) if isinstance(part, Loop) else self._choice_ways(part)
                own[0] = int(part.least_ticks(self._bounds) == 0)
                table = self._product(table, own)
        return self._delayed(table, chain.fixed_ticks // self._grain)

    def _times_plain_loop(self, table: np.ndarray, loop: Loop) -> np.ndarray:
        """Multiplying by 1 + x^t + x^2t + ... is a running sum over every t-th entry."""
        stride = loop.body.fixed_ticks // self._grain
        least, most = loop.limits(self._bounds)
        if stride < self._size:
            padded = np.concatenate([table, np.zeros(-self._size % stride, dtype=object)])
            table = padded.reshape(-1, stride).cumsum(axis=0).ravel()[: self._size]
        ways = self._delayed(table, least * stride)
        return ways if most is None else ways - self._delayed(table, (most + 1) * stride)

    def _loop_ways(self, loop: Loop) -> np.ndarray:
        body, ways = self.ways(loop.body), self._zeros()
        shortest = 1 + int(np.argmax(np.append(body[1:] != 0, True)))
        for passes, offset in loop_passes(loop, self._bounds, self._grain, self._size, shortest):
            reached = ways[offset::passes]
            reached += body[: len(reached)]
        return ways

    def _choice_ways(self, choice: Choice) -> np.ndarray:
        return sum(
            (self.ways(choice.branches[index]) for index in choice.allowed(self._bounds)), self._zeros()
        )

    def _product(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Kronecker substitution: each table is written as one long integer, and Python multiplies those."""
        if not (first.any() and second.any()):
            return self._zeros()
        width = (first.sum() * second.max()).bit_length() // 8 + 1
        packed = (b"".join(entry.to_bytes(width, "little") for entry in table) for table in (first, second))
        product = math.prod(int.from_bytes(each, "little") for each in packed)
        digits = product.to_bytes(2 * width * self._size, "little")
        starts = range(0, width * self._size, width)
        return np.array([int.from_bytes(digits[at : at + width], "little") for at in starts], dtype=object)
