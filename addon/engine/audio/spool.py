"""Blocks kept in a temporary file, for work that reads a long sound more than once."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO

import numpy as np

from ..errors import FileError

_IN_MEMORY_BYTES = 2**25


class Spool:
    """Each iteration gives new copies of the blocks, from the first."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._shapes: list[tuple[int, ...]] = []

    def append(self, block: np.ndarray) -> None:
        try:
            self._file.write(np.ascontiguousarray(block.T, dtype=np.float32).data)
        except OSError as error:
            raise FileError(f"Cannot write to '{tempfile.gettempdir()}': {error.strerror}.") from None
        self._shapes.append(block.T.shape)

    def __iter__(self) -> Iterator[np.ndarray]:
        position = 0
        for shape in self._shapes:
            block = np.empty(shape, dtype=np.float32)
            self._file.seek(position)
            position += self._file.readinto(block.data)  # type: ignore[attr-defined]
            yield block.T


@contextmanager
def spooled(blocks: Iterable[np.ndarray]) -> Iterator[Spool]:
    with tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES, prefix="cuesmith-") as file:
        spool = Spool(file)
        for block in blocks:
            spool.append(block)
        yield spool
