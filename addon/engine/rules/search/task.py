"""What every search is given: truths to make hold, a cost to keep low, and a clock."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

from ...errors import CuesmithError
from ...job import Progress, no_progress
from ..values.logic import Truth
from ..values.terms import Term, View
from ..values.unknown import Number, Unknown

Choice = dict[Term, int]
"""A value for each variable."""


class OutOfTimeError(Exception):
    """The time is up, or the caller has cancelled."""


def never() -> bool:
    return False


class Clock:
    def __init__(
        self,
        limit_seconds: float | None,
        progress: Progress = no_progress,
        cancelled: Callable[[], bool] = never,
    ) -> None:
        if limit_seconds is not None and not limit_seconds > 0:
            raise CuesmithError("The time limit must be more than 0 seconds.")
        self._started = time.monotonic()
        self._limit_seconds = limit_seconds or math.inf
        self._progress = progress
        self._cancelled = cancelled
        self.share_done = 0.0

    def seconds_left(self) -> float:
        """Reports progress, and raises once there are none."""
        spent = time.monotonic() - self._started
        if spent >= self._limit_seconds or self._cancelled():
            raise OutOfTimeError
        self._progress(min(1.0, max(self.share_done, spent / self._limit_seconds)))
        return self._limit_seconds - spent


class Task(NamedTuple):
    variables: list[Term]
    """In the order of the search: by score time, unless they were sorted anew."""
    audible: list[Term]
    """Two solutions are different music when one of these differs."""
    demands: list[View]
    cost: View | None
    """Its scale is 1 or -1."""
    clock: Clock
    has_known_starts: bool = False

    def music_of(self, choice: Choice) -> tuple[int, ...]:
        return tuple([choice[variable] for variable in self.audible])


def open_demands(truths: list[Truth]) -> list[View] | None:
    """The truths that are still open, split at each `and`; or None where one is false already."""
    views: list[View] = []
    for truth in truths:
        if isinstance(truth, Unknown):
            is_conjunction = truth.term.kind == "all" and not truth.offset
            views += truth.term.views if is_conjunction else [View(truth.term, truth.scale, truth.offset)]
        elif not truth:
            return None
    return list(dict.fromkeys(views))


def cost_view(cost: Number) -> View | None:
    return View(cost.term, 1 if cost.scale > 0 else -1) if isinstance(cost, Unknown) else None
