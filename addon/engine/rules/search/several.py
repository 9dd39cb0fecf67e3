"""A few different solutions, each from the search that suits."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..values.terms import terms_inside
from .learning import LearningSearch
from .task import Choice, Task

if TYPE_CHECKING:
    from .beam import Beam

_FRESH_STARTS = 32
"""So many results each come from a search of their own, as one search's next find is much like its last."""
_SMALL_PROBLEM_TERMS = 1000
_WHIMS = (1.5, 4.0, 12.0)
"""How far the beam may stray from the cheapest way to find something new, in steps of cost."""


def _suits_beam(task: Task) -> bool:
    """Where starts are unknown, each duration bears on all that follows, and every level grows long."""
    roots = (view.term for view in (*task.demands, *filter(None, [task.cost])))
    return task.has_known_starts or len(terms_inside(roots)) <= _SMALL_PROBLEM_TERMS


def _beams(task: Task, order: str, seed: int) -> Iterator["Beam"]:
    """Each takes over where the one before it finds nothing new."""
    if _suits_beam(task):
        from .beam import Beam  # numpy takes longer to import than most searches take

        if order == "first-fail":
            yield Beam(task, seed, first_fail=True)
        yield Beam(task, seed, first_fail=False)


class Finder:
    """Fills `found`, which is worth reading even after the clock has stopped the search."""

    def __init__(self, task: Task, order: str, seed: int) -> None:
        self.found: list[Choice] = []
        if order == "first-fail" and not _suits_beam(task):
            task = task._replace(variables=sorted(task.variables, key=lambda term: len(term.values)))
        self._task, self._seed = task, seed
        self._beams = _beams(task, order, seed)
        self._heard: set[tuple[int, ...]] = set()
        self._beam: Beam | None = None
        self._learning: LearningSearch | None = None
        self._excluded_count = 0

    def _from_beam(self) -> Choice | None:
        while beam := self._beam or next(self._beams, None):
            self._beam = beam
            for whim in _WHIMS if self.found else (0.0,):
                if (choice := beam.find(whim)) is None:
                    break
                if self._task.music_of(choice) not in self._heard:
                    return choice
            self._beam = None
        return None

    def _learning_search(self) -> LearningSearch:
        """One that knows what has been found."""
        if self._learning is None or len(self.found) < _FRESH_STARTS:
            self._learning = LearningSearch(self._task, self._seed * _FRESH_STARTS + len(self.found))
            self._excluded_count = 0
        for choice in self.found[self._excluded_count :]:
            self._learning.exclude(choice)
        self._excluded_count = len(self.found)
        return self._learning

    def find(self, wanted: int, *, best: bool) -> None:
        while len(self.found) < wanted:
            choice = self._from_beam()
            search = self._learning_search() if choice is None or best else None
            if choice is None and search is not None:
                choice = search.find()
            if choice is None:
                return
            self.found.append(choice)
            for better in search.polish(choice, thoroughly=best) if search else ():
                self.found[-1] = better
            self._heard.add(self._task.music_of(self.found[-1]))
            self._task.clock.share_done = len(self.found) / wanted
