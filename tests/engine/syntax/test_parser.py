from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import LimitError, TextError
from cuesmith.addon.engine.syntax import tree
from cuesmith.addon.engine.syntax.parser import parse_expression
from cuesmith.addon.engine.syntax.source import Source


def parse(text):
    return parse_expression(Source(text, "formula"))


@pytest.mark.parametrize(
    ("text", "bracketed"),
    [
        ("1 + 2 * 3", "1 + (2 * 3)"),
        ("1 - 2 - 3", "(1 - 2) - 3"),
        ("2 ^ 3 ** 2", "2 ^ (3 ^ 2)"),
        ("-x ^ 2", "-(x ^ 2)"),
        ("2 ^ -x * 3", "(2 ^ (-x)) * 3"),
        ("a MOD 2 == 0", "(a % 2) = 0"),
        ("not a < b and c or d", "((not (a < b)) and c) or d"),
        ("a implies b => c || d", "a implies (b implies (c or d))"),
        ("x not in 1..n + 1", "x not in (1..(n + 1))"),
        ("if a then 1 else 2 + 3", "if a then 1 else (2 + 3)"),
        ("-v[i + 1].pitch", "-((v[(i + 1)]).pitch)"),
        ("2 × x − 1 ≤ F♯3 # why\n/* and\nwhy */", "((2 * x) - 1) <= F#3"),
        ("{1, 2,}", "[1, 2]"),
    ],
)
def test_precedence_and_spellings(text, bracketed):
    assert parse(text) == parse(bracketed)


def test_the_tree_of_a_call():
    assert parse("f(0.1, “a – b”, gain: x)") == tree.Call(
        0,
        "f",
        (tree.Number(0, Fraction(1, 10)), tree.String(0, "a – b")),
        (tree.Option(0, "gain", tree.Name(0, "x")),),
    )


def test_comparisons_chain():
    node = parse("a < b <= c")
    assert node.operators == ("<", "<=")
    assert [inner.name for inner in tree.walk(node) if isinstance(inner, tree.Name)] == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("", 1, 1, "Expected a value"),
        ("1 +\r\n  * 2", 2, 3, "found '*'"),
        ("2 * (1 + 3", 1, 5, "never closed"),
        ("0,5 * x", 1, 2, "with a point"),
        ("2x", 1, 2, "* missing"),
        ('f("door)', 1, 3, "never closed"),
        ("1 /* so", 1, 3, "never closed"),
        ("x\n// half", 2, 1, "Comments start with #"),
        ("a $ b", 1, 3, "'$'"),
        ("if a then b", 1, 12, "'else'"),
        ("f(a: 1, 2)", 1, 9, "come last"),
    ],
)
def test_errors_name_the_cause_and_the_place(text, line, column, words):
    with pytest.raises(TextError) as caught:
        parse(text)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert words in caught.value.reason


@pytest.mark.parametrize(
    "text",
    ["(" * 5000, "-" * 5000, "f(" * 5000, "1" + "+1" * 5000, "a" + ".b" * 5000, "9" * 5000, "1e999999999"],
    ids=lambda text: text[:6],
)
def test_limits(text):
    with pytest.raises(LimitError):
        parse(text)


PIECES = [
    "2.5",
    "C#4",
    "'a'",
    "..",
    "not",
    "in",
    "and",
    "if",
    "then",
    "else",
    "/*",
    *'1x()[]{},.:+-^<=#\n"é²',
]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.one_of(st.text(max_size=12), st.lists(st.sampled_from(PIECES), max_size=10).map(" ".join)))
def test_any_text_gives_a_tree_or_a_placed_error(text):
    try:
        assert isinstance(parse(text), tree.Node)
    except TextError as error:
        assert min(error.line, error.column) >= 1
