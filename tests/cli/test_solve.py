import json

import pytest

from cuesmith.addon.cli import main

PAPER = ["a*b*c*d", "--beats", "a=1,b=2,c=1,d=4", "--seconds", "10", "--bpm", "120", "--slack", "1"]


@pytest.fixture
def solve(capsys):
    def run(*arguments):
        assert not main(["solve", *arguments, "--json"])
        return json.loads(capsys.readouterr().out)

    return run


def test_the_papers_example(solve):
    result = solve(*PAPER)
    assert result["count"] == len(result["solutions"]) == 407
    assert [6, 2, 6] in result["solutions"]
    assert solve(*PAPER, "--limit", "3") == {"count": 407, "solutions": result["solutions"][:3]}


def test_the_two_tolerances_are_separate(solve):
    result = solve("a*", "--beats", "a=1", "--seconds", "5", "--shorter", "1", "--longer", "0.5")
    assert sorted(result["solutions"]) == [[8], [9], [10], [11]]


@pytest.mark.parametrize(
    "beats", ["a=3/2,b=2", "a=1,5,b=2", " A = 1.5 ; b = 2, ", "a=1.5 b=2.", "ａ＝1.5，b=2"]
)
def test_lengths_as_people_type_them(solve, beats):
    assert solve("a* b", "--beats", beats, "--seconds", "2,5")["solutions"] == [[2]]


def test_with_no_solution_it_says_why(solve):
    result = solve("d*", "--beats", "d=4", "--seconds", "5")
    assert (result["count"], result["solutions"], result["nearest_seconds"]) == (0, [], [4, 6])
    assert "8 and 12 beats" in result["reason"]


def test_the_table_is_for_people(capsys):
    main(["solve", *PAPER, "--limit", "1"])
    lines = capsys.readouterr().out.splitlines()
    assert lines[:2] == ["Beats: n1 + 2·n2 + n3 + 4", "407 solutions"]
    assert lines[3].split() == ["5", "3", "5", "20", "120.00"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (["--beats", "a=1"], "no motif named 'b'"),
        (["--beats", "a=0"], "above 0"),
        (["--beats", "a=1/0"], "above 0"),
        (["--beats", "a=1,a=2"], "twice"),
        (["--seconds", "nan"], "must be a number"),
        (["--seconds", "1e300"], "at most"),
        (["--bpm", "0"], "--bpm must be above 0"),
        (["--slack", "-1"], "0 or more"),
        (["--limit", "-1"], "--limit"),
    ],
)
def test_bad_input_gives_status_2_and_the_cause(capsys, change, words):
    assert main(["solve", *PAPER, *change]) == 2
    assert words in capsys.readouterr().err
