"""Keeps the chatter of Blender and of C libraries, such as a line for every frame, off the terminal."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

STANDARD_OUTPUT, STANDARD_ERROR = 1, 2


def _flush() -> None:
    if sys.stdout is not None:
        sys.stdout.flush()
    if os.name == "posix":
        ctypes.CDLL(None).fflush(None)  # Blender prints through C's own buffer


@contextmanager
def silenced(descriptor: int) -> Iterator[None]:
    with ExitStack() as stack:
        with suppress(OSError):  # a program with no console has nothing to silence
            _flush()
            saved = os.dup(descriptor)
            stack.callback(os.close, saved)
            stack.callback(os.dup2, saved, descriptor)
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, descriptor)
            os.close(nowhere)
            stack.callback(_flush)
        yield
