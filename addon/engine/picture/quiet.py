"""Keeps the chatter of C libraries off the terminal."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

STANDARD_OUTPUT, STANDARD_ERROR = 1, 2


@contextmanager
def silenced(descriptor: int) -> Iterator[None]:
    with ExitStack() as stack:
        with suppress(OSError):  # a program with no console has nothing to silence
            saved = os.dup(descriptor)
            stack.callback(os.close, saved)
            stack.callback(os.dup2, saved, descriptor)
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, descriptor)
            os.close(nowhere)
        yield
