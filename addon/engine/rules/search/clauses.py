"""Hands terms to Pumpkin, a solver that learns a clause from each dead end."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import Any

from pumpkin_solver import Comparator, Model, Predicate, constraints

from ..values.terms import Term, View, terms_inside

_MAX_SPELLED_OUT = 64
"""Up to this many values, a table gets a clause for each; beyond it, for each run of them."""
_MAX_SEED = 2**63


class Encoding:
    def __init__(self, seed: int) -> None:
        self.model = Model(seed=seed % _MAX_SEED)
        self._tag = self.model.new_constraint_tag()
        self._integers: dict[Term, Any] = {}
        self._literals: dict[Term, Any] = {}
        self._tests: dict[tuple[Term, bool, int], Any] = {}
        self._true = self.model.new_boolean_variable()
        self.clause([self._true])

    def clause(self, literals: list[Any]) -> None:
        self.model.add_constraint(constraints.Clause(literals or [self._true.negate()], self._tag))

    def equals(self, term: Term, value: int) -> Any:
        """The literal `term == value`."""
        return self._test(term, True, value)

    def at_most(self, term: Term, value: int) -> Any:
        """The literal `term <= value`."""
        return self._test(term, False, value)

    def _test(self, term: Term, is_equality: bool, value: int) -> Any:
        literal = self._tests.get((term, is_equality, value))
        if literal is None:
            comparator = Comparator.Equal if is_equality else Comparator.LessThanOrEqual
            predicate = Predicate(self.integer(term), comparator, value)
            literal = self._tests[term, is_equality, value] = self.model.predicate_as_boolean(
                predicate, self._tag
            )
        return literal

    def integer(self, term: Term) -> Any:
        if term not in self._integers:
            if term not in self._literals:
                self.define([term])
            if term not in self._integers:
                self._integers[term] = self._literals[term].as_integer()
        return self._integers[term]

    def viewed(self, view: View) -> Any:
        integer = self.integer(view.term)
        integer = integer if view.scale == 1 else integer.scaled(view.scale)
        return integer.offset(view.offset) if view.offset else integer

    def _literal(self, view: View) -> Any:
        if view.term not in self._literals:
            self.define([view.term])
        literal = self._literals[view.term]
        return literal.negate() if view.offset else literal

    def demand(self, view: View, unless: Sequence[Any] = ()) -> None:
        """Make a truth hold, unless one of some literals does."""
        term = view.term
        if term.kind == "all" and not view.offset:
            for part in term.views:
                self.demand(part, unless)
        elif term.kind == "all":
            self.clause([*unless, *(self._literal(part).negate() for part in term.views)])
        elif term.kind == "table":
            self._forbid(term, view.offset, unless)
        else:
            self.clause([*unless, self._literal(view)])

    def _forbid(self, term: Term, output: int, unless: Sequence[Any]) -> None:
        """Keep a table of truths from giving `output`, unless one of some literals holds."""
        subject = term.views[0].term
        values = subject.values
        runs = [(key, list(places)) for key, places in groupby(range(len(values)), term.table.__getitem__)]
        allowed = [value for value, given in zip(values, term.table, strict=True) if given != output]
        if len(allowed) == 1:
            self.clause([*unless, self.equals(subject, allowed[0])])
            return
        for key, places in runs:
            if key != output:
                continue
            below = [self.at_most(subject, values[places[0] - 1])] if places[0] else []
            above = (
                [self.at_most(subject, values[places[-1]]).negate()] if places[-1] < len(values) - 1 else []
            )
            if below and above and (len(places) == 1 or len(values) <= _MAX_SPELLED_OUT):
                for place in places:
                    self.clause([*unless, self.equals(subject, values[place]).negate()])
            else:
                self.clause([*unless, *below, *above])
        if unless and len(runs) > 2 and len(allowed) < min(len(values) - 1, _MAX_SPELLED_OUT):
            self.clause([*unless, *(self.equals(subject, value) for value in allowed)])

    def define(self, roots: Iterable[Term]) -> None:
        """Give the solver these terms and their parts."""
        for term in terms_inside(roots, known=lambda part: part in self._integers or part in self._literals):
            if term.kind == "all":
                self._literals[term] = self._conjunction([self._literal(view) for view in term.views])
            elif term.kind == "table" and term.values == (0, 1):
                self._literals[term] = self._table_truth(term)
            else:
                self._define_integer(term)

    def _conjunction(self, parts: list[Any]) -> Any:
        literal = self.model.new_boolean_variable()
        self.clause([literal, *(part.negate() for part in parts)])
        for part in parts:
            self.clause([literal.negate(), part])
        return literal

    def _table_truth(self, term: Term) -> Any:
        subject, ones = term.views[0].term, term.table.count(1)
        first_one = term.table.index(1)
        if first_one + ones == len(term.table) and term.table[0] == 0:
            return self.at_most(subject, subject.values[first_one - 1]).negate()
        if ones == 1:
            return self.equals(subject, subject.values[first_one])
        if ones == len(term.table) - 1:
            return self.equals(subject, subject.values[term.table.index(0)]).negate()
        literal = self.model.new_boolean_variable()
        self._forbid(term, 0, [literal.negate()])
        self._forbid(term, 1, [literal])
        return literal

    def _define_integer(self, term: Term) -> None:
        integer = self._integers[term] = self.model.new_integer_variable(term.values[0], term.values[-1])
        if term.kind in ("variable", "table"):
            self._close_gaps(term)
        if term.values == (0, 1):
            self._literals[term] = self.equals(term, 1)
        if term.kind == "table":
            self._tie_to_subject(term)
            return
        if term.kind == "choice":
            condition = self._literal(term.views[0])
            for option, premise in zip(term.views[1:], (condition, condition.negate()), strict=True):
                equality = constraints.BinaryEquals(integer, self.viewed(option), self._tag)
                self.model.add_implication(equality, premise)
            return
        parts = [self.viewed(view) for view in term.views]
        if term.kind == "sum":
            self.model.add_constraint(constraints.Equals([*parts, integer.scaled(-1)], 0, self._tag))
        elif term.kind == "max":
            self.model.add_constraint(constraints.Maximum(parts, integer, self._tag))

    def _close_gaps(self, term: Term) -> None:
        for lower, upper in pairwise(term.values):
            if upper - lower == 2:
                self.clause([self.equals(term, lower + 1).negate()])
            elif upper - lower > 2:
                self.clause([self.at_most(term, lower), self.at_most(term, upper - 1).negate()])

    def _tie_to_subject(self, term: Term) -> None:
        subject = term.views[0].term
        causes: dict[int, list[Any]] = {}
        for value, output in zip(subject.values, term.table, strict=True):
            cause = self.equals(subject, value)
            self.clause([cause.negate(), self.equals(term, output)])
            causes.setdefault(output, []).append(cause)
        for output, literals in causes.items():
            self.clause([self.equals(term, output).negate(), *literals])
