"""A score with unknowns, and the rules and wishes about it."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from ..errors import CuesmithError
from ..score import model
from .score.item import Item
from .values import lists
from .values.logic import Truth, as_truth, choice, implies, negate
from .values.terms import Term, evaluate, terms_inside, variables_inside
from .values.unknown import (
    Exact,
    Number,
    Unknown,
    as_known,
    as_number,
    bounds,
    describe,
    value_of,
    weighted_sum,
)

_BEFORE_ALL = (Fraction(-1), 0)


class Rule(NamedTuple):
    name: str
    truths: list[Truth]
    """One for each place where the rule applies."""


class Wish(NamedTuple):
    name: str
    weight: Exact
    penalties: list[Number]


class Result(NamedTuple):
    motif: model.Motif
    cost: Exact
    """The weights of the broken wishes, added up."""
    broken_wishes: dict[str, Exact]
    """How often each was broken; for a quantity to minimise, its value."""

    def describe_broken_wishes(self) -> str:
        return ", ".join(f"{name} ({float(amount):g})" for name, amount in self.broken_wishes.items())


def _instances(value: Any) -> list[Truth]:
    return [implies(exists, as_truth(truth)) for truth, exists in lists.flatten(value)]


def _terms_of(numbers: Any) -> list[Term]:
    return [number.term for number in numbers if isinstance(number, Unknown)]


class Problem:
    """Add rules and wishes to a score, then hand it to the search."""

    def __init__(self, score: Item, *, name: str = "Composed") -> None:
        if not isinstance(score, Item):
            raise CuesmithError(f"A score is a note or a container, not {describe(score)}.")
        if score.parent is not None:
            raise CuesmithError("This music is inside another container, so it cannot be the whole score.")
        if not bounds(score.end)[1] > 0:
            raise CuesmithError("This score is empty. Give it a note or a pause that takes time.")
        self.name = name
        self.score = score
        self.rules: list[Rule] = []
        self.wishes: list[Wish] = []
        numbers = [number for item in score.walk() for number in item.numbers()]
        self._score_terms = terms_inside(_terms_of(numbers))
        self.structure = [truth for item in score.walk() for truth in item.conditions if truth is not True]
        """What the containers themselves demand."""

    def rule(self, name: str, truths: Any) -> None:
        """Demand a truth, or each truth in a list."""
        self.rules.append(Rule(name, [truth for truth in _instances(truths) if truth is not True]))

    def wish(self, name: str, truths: Any, *, weight: Any = 1) -> None:
        """Prefer a truth, or each truth in a list. Each one that fails costs `weight`."""
        self.minimise(name, [negate(truth) for truth in _instances(truths)], weight=weight)

    def minimise(self, name: str, numbers: Any, *, weight: Any = 1) -> None:
        """Prefer a number, or the sum of a list, to be small."""
        weight = as_known(weight, "A weight")
        if weight < 0:
            raise CuesmithError("A weight cannot be negative.")
        penalties = [choice(exists, as_number(value), 0) for value, exists in lists.flatten(numbers)]
        self.wishes.append(Wish(name, weight, penalties))

    @property
    def has_known_starts(self) -> bool:
        return not any(isinstance(item.start, Unknown) for item in self.score.walk())

    def cost(self) -> Number:
        return weighted_sum((penalty, wish.weight) for wish in self.wishes for penalty in wish.penalties)

    def demands(self) -> list[Truth]:
        return [*self.structure, *(truth for rule in self.rules for truth in rule.truths)]

    def audible_variables(self) -> list[Term]:
        """The variables on which the notes depend."""
        return [term for term in self._score_terms if term.kind == "variable"]

    def variables_in_score_time(self) -> list[Term]:
        """Every variable: by when its item may start, with form before rhythm and rhythm before pitch."""
        moments: dict[Term, tuple[Fraction, int]] = {}
        for item in self.score.walk():
            middle = Fraction(sum(bounds(item.start)), 2)
            for rank, number in enumerate(item.unknowns):
                moments[number.term] = (middle, -2 if item.children else rank)
            moments.update(dict.fromkeys(_terms_of(item.optional_flags), (middle, -1)))
        truths = [*self.demands(), *(penalty for wish in self.wishes for penalty in wish.penalties)]
        variables = variables_inside([*self._score_terms, *_terms_of(truths)])
        if not all(variable in moments for variable in variables):
            moments.update(_borrowed_moments(_terms_of(truths), moments))
        return sorted(variables, key=lambda variable: moments.get(variable, _BEFORE_ALL))

    def result(self, chosen: Mapping[Term, int]) -> Result:
        """The music, and the wishes that it breaks, once every variable has a value."""
        penalties = _terms_of(penalty for wish in self.wishes for penalty in wish.penalties)
        known = evaluate([*self._score_terms, *terms_inside(penalties)], chosen)
        notes = self.score.realise(known) if value_of(self.score.exists, known) else []
        metres = (item.named["metre"] for item in self.score.walk())
        motif = model.Motif(
            self.name,
            Fraction(value_of(self.score.end, known)),
            tuple(sorted(notes, key=lambda note: note.start_beats)),
            next(filter(None, metres), model.Metre()),
        )
        broken: dict[str, Exact] = {}
        cost: Exact = 0
        for wish in self.wishes:
            if amount := sum(value_of(penalty, known) for penalty in wish.penalties):
                broken[wish.name] = broken.get(wish.name, 0) + amount
                cost += amount * wish.weight
        return Result(motif, cost, broken)


def _borrowed_moments(
    roots: list[Term], moments: Mapping[Term, tuple[Fraction, int]]
) -> dict[Term, tuple[Fraction, int]]:
    """An unknown that is no note's own, such as a chord, goes just before the first note it is tied to."""
    borrowed: dict[Term, tuple[Fraction, int]] = {}
    for root in roots:
        variables = variables_inside([root])
        times = [moments[variable][0] for variable in variables if variable in moments]
        for variable in variables if times else ():
            if variable not in moments:
                moment = (max(times), -1)
                borrowed[variable] = min(moment, borrowed.get(variable, moment))
    return borrowed
