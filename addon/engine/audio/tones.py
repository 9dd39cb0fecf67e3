"""Tones that are computed once and shared by the notes that use them."""

from collections import OrderedDict
from collections.abc import Callable, Hashable

import numpy as np

_CACHE_BYTES = 192 * 2**20


class ToneCache:
    """Forgets the tones that were used longest ago, so memory stays flat however long a cue is."""

    def __init__(self) -> None:
        self._tones: OrderedDict[Hashable, np.ndarray] = OrderedDict()
        self._held_bytes = 0

    def tone(self, key: Hashable, make: Callable[..., np.ndarray], *arguments: object) -> np.ndarray:
        """`make(*arguments)`, unless a tone is already known by `key`."""
        if key in self._tones:
            self._tones.move_to_end(key)
            return self._tones[key]
        tone = self._tones[key] = make(*arguments)
        self._held_bytes += tone.nbytes
        while self._held_bytes > _CACHE_BYTES:
            self._held_bytes -= self._tones.popitem(last=False)[1].nbytes
        return tone
