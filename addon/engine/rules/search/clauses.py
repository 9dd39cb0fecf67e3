"""Hands terms to Pumpkin, a solver that learns a clause from each dead end."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Any

from pumpkin_solver import Comparator, Model, Predicate, constraints

from ..values.terms import Term, View, terms_inside

_MAX_SPELLED_OUT = 64
"""A variable with up to this many values gets a clause for each that is forbidden, and not for each run."""
_MAX_SEED = 2**63


def _is_plain_truth(term: Term) -> bool:
    return term.kind == "all" or (term.kind == "table" and term.values == (0, 1))


class ContradictionError(Exception):
    """What the solver has been given cannot hold. It takes nothing more after that."""


class Encoding:
    def __init__(self, seed: int) -> None:
        self.model = Model(seed=seed % _MAX_SEED)
        self._tag = self.model.new_constraint_tag()
        self._integers: dict[Term, Any] = {}
        self._literals: dict[Term, Any] = {}
        self._tied: set[View] = set()
        self._loose: list[tuple[View, Any]] = []
        """Truths, each with a literal that is to imply it. A queue, as rules can chain deeper than Python."""
        self._tests: dict[tuple[Term, bool, int], Any] = {}
        self._true = self.model.new_boolean_variable()
        self.clause([self._true])

    def clause(self, literals: list[Any]) -> None:
        self._add(constraints.Clause(literals or [self._true.negate()], self._tag))

    def _add(self, constraint: Any, premise: Any = None) -> None:
        if premise is None:
            self.model.add_constraint(constraint)
        else:
            self.model.add_implication(constraint, premise)
        if self.model.is_inconsistent():
            raise ContradictionError

    def equals(self, term: Term, value: int) -> Any:
        """The literal `term == value`."""
        return self._test(term, True, value)

    def _at_most(self, term: Term, value: int) -> Any:
        return self._test(term, False, value)

    def _test(self, term: Term, is_equality: bool, value: int) -> Any:
        key = (term, is_equality, value)
        if (literal := self._tests.get(key)) is None:
            comparator = Comparator.Equal if is_equality else Comparator.LessThanOrEqual
            predicate = Predicate(self._integer(term), comparator, value)
            literal = self._tests[key] = self.model.predicate_as_boolean(predicate, self._tag)
        return literal

    def number(self, view: View) -> Any:
        """The solver's integer for a view."""
        integer = self._viewed(view)
        self._tie_loose_ends()
        return integer

    def below(self, view: View, limit: int) -> Any:
        """The literal `view < limit`, for a view that is a term or its negative."""
        self.number(view)
        return (
            self._at_most(view.term, limit - 1)
            if view.scale > 0
            else self._at_most(view.term, -limit).negate()
        )

    def demand(self, view: View) -> None:
        """Make a truth hold."""
        self._demand(view, ())
        self._tie_loose_ends()

    def _tie_loose_ends(self) -> None:
        while self._loose:
            view, literal = self._loose.pop()
            self._demand(view, [literal.negate()])

    def _demand(self, view: View, unless: Sequence[Any]) -> None:
        term = view.term
        if term.kind == "all" and not view.offset:
            for part in term.views:
                self.clause([*unless, self._implying(part)])
        elif term.kind == "all":
            self.clause([*unless, *(self._implying(part.negated()) for part in term.views)])
        elif term.kind == "table":
            self._forbid(term, view.offset, unless)
        else:
            self.clause([*unless, self._implying(view)])

    def _implying(self, view: View) -> Any:
        """A literal that implies a truth. Most rules never need the converse, which halves their clauses."""
        term = view.term
        if term not in self._literals:
            literal = self._exact_literal(term)
            self._literals[term] = self.model.new_boolean_variable() if literal is None else literal
            self._tied.update(() if literal is None else (view, view.negated()))
        literal = self._literals[term].negate() if view.offset else self._literals[term]
        if view not in self._tied:
            self._tied.add(view)
            self._loose.append((view, literal))
        return literal

    def _exact_literal(self, term: Term) -> Any:
        """A truth as one of the solver's own comparisons, or None where it is not that simple."""
        if term.kind != "table":
            return None if term.kind == "all" else self.equals(term, 1)
        subject, ones, first_one = term.views[0].term, term.table.count(1), term.table.index(1)
        if first_one + ones == len(term.table):
            return self._at_most(subject, subject.values[first_one - 1]).negate()
        if ones == 1:
            return self.equals(subject, subject.values[first_one])
        if ones == len(term.table) - 1:
            return self.equals(subject, subject.values[term.table.index(0)]).negate()
        return None

    def _both_ways(self, view: View) -> Any:
        self._implying(view.negated())
        return self._implying(view)

    def _forbid(self, term: Term, output: int, unless: Sequence[Any]) -> None:
        """Keep a table of truths from giving `output`, unless one of some literals holds."""
        subject = term.views[0].term
        values = subject.values
        # The solver keeps only the bounds of a sum, so gaps in one would tell it nothing.
        is_spelled_out = subject.kind in ("variable", "table") and len(values) <= _MAX_SPELLED_OUT
        start = 0
        for given, run in groupby(term.table):
            stop = start + len(list(run))
            if given == output and 0 < start < stop < len(values) and (is_spelled_out or stop == start + 1):
                for value in values[start:stop]:
                    self.clause([*unless, self.equals(subject, value).negate()])
            elif given == output:
                below = [self._at_most(subject, values[start - 1])] if start else []
                above = [self._at_most(subject, values[stop] - 1).negate()] if stop < len(values) else []
                self.clause([*unless, *below, *above])
            start = stop

    def _viewed(self, view: View) -> Any:
        integer = self._integer(view.term)
        integer = integer if view.scale == 1 else integer.scaled(view.scale)
        return integer.offset(view.offset) if view.offset else integer

    def _integer(self, term: Term) -> Any:
        if term not in self._integers:
            self._define(term)
            if term not in self._integers:
                self._integers[term] = self._both_ways(View(term)).as_integer()
        return self._integers[term]

    def _define(self, root: Term) -> None:
        for term in terms_inside([root], known=lambda part: part in self._integers or part in self._literals):
            if not _is_plain_truth(term):
                self._define_integer(term)

    def _define_integer(self, term: Term) -> None:
        integer = self._integers[term] = self.model.new_integer_variable(term.values[0], term.values[-1])
        if term.kind in ("variable", "table"):
            self._close_gaps(term)
        if term.kind == "table":
            self._tie_to_subject(term)
        elif term.kind == "choice":
            condition = self._both_ways(term.views[0])
            for option, premise in zip(term.views[1:], (condition, condition.negate()), strict=True):
                equality = constraints.BinaryEquals(integer, self._viewed(option), self._tag)
                self._add(equality, premise)
        elif term.kind == "sum":
            parts = [*map(self._viewed, term.views), integer.scaled(-1)]
            self._add(constraints.Equals(parts, 0, self._tag))
        elif term.kind == "max":
            parts = list(map(self._viewed, term.views))
            self._add(constraints.Maximum(parts, integer, self._tag))

    def _close_gaps(self, term: Term) -> None:
        for lower, upper in pairwise(term.values):
            if upper - lower == 2:
                self.clause([self.equals(term, lower + 1).negate()])
            elif upper - lower > 2:
                self.clause([self._at_most(term, lower), self._at_most(term, upper - 1).negate()])

    def _tie_to_subject(self, term: Term) -> None:
        subject = term.views[0].term
        causes: dict[int, list[Any]] = {}
        for value, output in zip(subject.values, term.table, strict=True):
            cause = self.equals(subject, value)
            self.clause([cause.negate(), self.equals(term, output)])
            causes.setdefault(output, []).append(cause)
        for output, literals in causes.items():
            self.clause([self.equals(term, output).negate(), *literals])
