"""Conditions on the clock and on measured values."""

from fractions import Fraction
from itertools import chain

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cuesmith.addon.engine.timing.tempo import TempoCurve
from support.tpl import played

clock_tests = st.tuples(
    st.sampled_from(["beat", "elapsed", "seconds", "remaining", "since(cut)"]),
    st.sampled_from([">", ">=", "<", "<="]),
    st.builds(Fraction, st.integers(1, 12), st.sampled_from([1, 2, 3, 4])) | st.just("count(cut) + 1"),
    st.booleans(),
)


@given(clock_tests, clock_tests, clock_tests, st.sampled_from(["and", "or"]))
def test_waiting_for_a_deadline_is_the_same_as_trying_all_the_way(first, second, inner, joint):
    def script(disguise):
        a, b, c = (
            f"{value} {sign} {clock}{disguise}" if is_swapped else f"{clock}{disguise} {sign} {value}"
            for clock, sign, value, is_swapped in (first, second, inner)
        )
        inside = f"do loop(note(1, 3)) until {c} then note(2, 9)"
        return f"[rest(1/3) | do {inside} until {a} {joint} {b} then note(3, 1)]"

    stage = {"seconds": 6, "tempo": TempoCurve([(0, 60), (4, 100)])}
    ours, tried = (played(script(disguise), (2.5, "cut", ""), **stage) for disguise in ("", " + 0"))
    assert list(chain(*ours)) == pytest.approx(list(chain(*tried)), abs=1e-8)


@pytest.mark.parametrize(
    ("condition", "beats"),
    [("beat = 15/11", 15 / 11), ("2.1 = seconds", 2.1 * 97 / 60), ("elapsed = 0.7", 0.7)],
)
def test_a_moment_is_not_missed_between_tries(condition, beats):
    _, (start, _, _) = played(
        f"do note(1, 9) until {condition} then note(2, 1)", tempo=TempoCurve.constant(97)
    )
    assert start == pytest.approx(beats, abs=1e-9)


@pytest.mark.parametrize("condition", [">= 0.3", "= 0.3", "in [0.3]"])
def test_a_property_reaches_the_decimal_that_it_is_keyed_to(condition):
    text = f'do note(1, 9) until property("x") {condition} then note(2, 1)'
    assert played(text, (2, "property", "x", 0.3), properties={"x": 0}) == [(0, 2, 1), (2, 1, 2)]


def test_a_deadline_costs_no_steps_on_the_way():
    text = "do note(1, 100000) until seconds >= 90000 then note(2, 1)"
    assert played(text, most_steps=2000) == [(0, 90_000, 1), (90_000, 1, 2)]
