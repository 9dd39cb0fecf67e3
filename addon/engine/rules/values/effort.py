"""One budget for the work of setting up rule text, so that no text can hang Blender or fill its memory."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...errors import LimitError

MAX_STEPS = 12_000_000
"""A step is about the work of reading one name."""
_steps_left = float("inf")


@contextmanager
def limited_effort() -> Iterator[None]:
    global _steps_left
    outer, _steps_left = _steps_left, MAX_STEPS
    try:
        yield
    finally:
        _steps_left = outer


def spend(steps: float) -> None:
    global _steps_left
    _steps_left -= steps
    if _steps_left < 0:
        raise LimitError(
            f"Setting up these rules takes more than {MAX_STEPS:,} steps. Make the score shorter."
        )
