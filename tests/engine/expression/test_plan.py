from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import CuesmithError, LimitError, TextError
from cuesmith.addon.engine.expression.arrange import arrange
from cuesmith.addon.engine.expression.names import match_name, names_in, quote_name
from cuesmith.addon.engine.fitting.solutions import SolutionSpace
from cuesmith.addon.engine.text import plain_text
from support.plans import plan_of

BEATS = {"a": 1, "b": 2, "c": Fraction(3, 2), "intro": 8, "big hit": 4}


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        # Table 2 of the paper, with the lengths filled in.
        ("abc", "4.5"),
        ("a*", "n1"),
        ("(bc)*ba*", "3.5·n1 + n2 + 2"),
        ("(a* b)*", "n2·(n1 + 2)"),
        ("a | b*", "n1:[1 | 2·n2]"),
        ("cycle(a b)*", "first n1 of (1, 2, 1, …)"),
        ("intro @door b*", "8  @door  2·n1"),
    ],
)
def test_the_duration_expression(expression, text):
    assert plan_of(expression, **BEATS).duration_text == text


@pytest.mark.parametrize(
    "typed",
    [
        '\ufeffintro\r\n"big hit" a{1,3} b*\r\n',
        "INTRO “Big Hit” A{1, 3} B∗",
        "intro\u00a0‘big hit’\ta{1–3}b × # the groove",
        "ｉｎｔｒｏ 'big hit' a｛1..3｝ b＊",
    ],
)
def test_text_as_people_type_it_means_the_same(typed):
    clean, plan = plan_of('intro "big hit" a{1,3} b*', **BEATS), plan_of(typed, **BEATS)
    assert arrange(plan, (2, 2)) == arrange(clean, (2, 2))
    assert [unknown[1:] for unknown in plan.unknowns] == [unknown[1:] for unknown in clean.unknowns]


@pytest.mark.parametrize(
    ("expression", "line", "column", "words"),
    [
        ("  ", 1, 1, "empty"),
        ("a\n  intor", 2, 3, "Did you mean 'intro'"),
        ("a (b c", 1, 3, "never closed"),
        ("a b)", 1, 4, "closes nothing"),
        ("*a", 1, 1, "must follow"),
        ("a |", 1, 4, "missing"),
        ("a{3,1}", 1, 2, "smaller count"),
        ("a{x}", 1, 2, "Write a count"),
        ("a, b", 1, 2, "not commas"),
        ("(a @x b)*", 1, 4, "happens once"),
        ("a @x b @x c", 1, 8, "already placed"),
        ("a & @x b", 1, 5, "first layer"),
        ("a* & b* c*", 1, 9, "one open repeat"),
        ("cycle(a b)", 1, 1, "cycle(a b)*"),
        ("cycle(a* b)*", 1, 7, "fixed length"),
        ("(a cycle(a b)?)*", 1, 4, "changes from pass to pass"),
        ("transpose(a*, step 2)", 1, 1, "repeat goes outside"),
        ("transpose(a)", 1, 1, "needs a value"),
        ("transpos(a, 2)", 1, 1, "transpose("),
        ("stretch(a, 0)", 1, 12, "above 0"),
        ("stretch(a, 1,5)", 1, 13, "point in a decimal"),
        ("(" * 25 + "a" + ")" * 25, 1, 25, "24 deep"),
    ],
)
def test_mistakes_have_a_place_and_a_reason(expression, line, column, words):
    with pytest.raises(TextError) as caught:
        plan_of(expression, **BEATS)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert words in caught.value.reason


@pytest.mark.parametrize("expression", ["a " * 10_001, "(a{9999}){9999}", "a* " * 65])
def test_limits(expression):
    with pytest.raises(LimitError):
        plan_of(expression, **BEATS)


def test_names_are_found_even_in_a_faulty_expression():
    found = names_in('ab* transpose(Intro, 3) (("big hit" nope @door @"two words"', BEATS)
    assert found == (("a", "b", "intro", "big hit"), ("door", "two words"))


def test_another_letter_case_matches_only_when_it_is_unambiguous():
    assert [match_name(name, ["Door", "ab", "AB"]) for name in ("door", "AB", "Ab")] == ["Door", "AB", None]


@given(st.text(st.characters(exclude_categories=["Cs", "Cc"]), min_size=1, max_size=8))
def test_any_name_can_be_written(name):
    plan = plan_of(f"{quote_name(name)} @{quote_name(name)} {quote_name(name)}", **{name: 2})
    assert plan.length_beats(()) == 4
    assert plan.hit_names == (plain_text(name),)


PIECES = [
    *"abc()()*+?|&,\"'@{} \n",
    "{2}",
    "{1,3}",
    "@x ",
    "@y ",
    "cycle(",
    "reverse(",
    "stretch(",
    ", 2)",
    "step 1)",
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_is_refused_clearly_or_plays_for_as_long_as_it_says(expression):
    try:
        plan = plan_of(expression, **BEATS)
    except CuesmithError:
        return
    for counts, beats in SolutionSpace(plan, 0, 6, 0, 9).ranked(3):
        score = arrange(plan, counts)
        assert plan.length_beats(counts, 0) == beats
        assert sum(b.length_beats for b in score.blocks if b.layer == 0) <= score.length_beats
        assert all(0 <= note.start_beats < score.length_beats for note in score.notes)
