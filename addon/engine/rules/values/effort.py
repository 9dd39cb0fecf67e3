"""One budget for the work of setting up rule text, so that no text can hang Blender or fill its memory."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from ...errors import LimitError

MAX_STEPS = 20_000_000
"""A step is about the work of reading one name."""
_SAMPLE_STEPS = 100_000
_SAMPLE_ROUNDS = 8
_steps_left = float("inf")

Round = TypeVar("Round")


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
        raise _too_much()


def paced(rounds: Sequence[Round]) -> Iterator[Round]:
    """The rounds of a loop, which is refused as soon as it could not finish at its pace so far."""
    at_first = _steps_left
    for done, current in enumerate(rounds):
        is_sampled = done >= _SAMPLE_ROUNDS and (spent := at_first - _steps_left) > _SAMPLE_STEPS
        if is_sampled and spent / done * (len(rounds) - done) > _steps_left:
            raise _too_much()
        yield current


def _too_much() -> LimitError:
    return LimitError(f"Setting up these rules takes more than {MAX_STEPS:,} steps. Make the score shorter.")
