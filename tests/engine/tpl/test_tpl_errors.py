import random
import re

import pytest

from cuesmith.addon.engine.errors import LimitError, TextError
from cuesmith.addon.engine.files import ASSETS
from cuesmith.addon.engine.tpl import take, world
from support.tpl import play


@pytest.mark.parametrize(
    ("marked", "reason"),
    [
        ("§[note(C4, Q) |\n note(D4, Q)", "never closed"),
        ("note(C4, Q) §| note(D4, Q)", "square brackets"),
        ("§[note(C4, Q), note(D4, Q)]", "Commas make a list"),
        ("define tune is note(C4, Q);\n\n  §tume", "Did you mean 'tune'"),
        ("define unused is note(§pich, Q); rest(1)", "not defined"),
        ("define x(p) is note(p, Q); §x(1, 2)", "takes 1 argument, but has 2"),
        ("define x is rest(1); define §x is rest(2)", "defined twice"),
        ("[§C4 | D4]", r"write note\(C4, Q\)"),
        ("note(§rest(1), Q)", "is a sound"),
        ("[rest(1) |\n §note(200, Q)]", "pitch 200 at beat 1"),
        ("rest(§-1)", "cannot be negative"),
        ("note(60 §/ 0, Q)", "divides by zero"),
        ("if §3 then rest(1)", "true or false"),
        ("if event §cut then rest(1)", "only be waited for"),
        ("do rest(1) until event §markr", "Did you mean 'marker'"),
        ("do rest(1) until event §cut(a, b)", "at most 1 argument"),
        ("note(C4, Q, §volume: 3)", "no setting"),
        ('§note(C4, Q, instrument: "pianno")', "Did you mean 'piano'"),
        ('§template("rain", 1)', "no template"),
        ('notes("C4:q §Z4")', "Z4"),
        ("note(§last(keydown), Q)", "not happened yet"),
        ("define §hit(p, d) is note(p, d); rest(1)", "answers the event"),
        ("define x is rest(1)§", "nothing to play"),
        ("note(C4, §1,5)", "decimal with a point"),
        ("note(C4,§0,5)", "decimal with a point"),
        ("§rest(0,5)", "Decimals are written with a point"),
        ("note(C4, Q§.)", r"dotted length is written Q \* 1.5"),
        ("note(C4, Q) §// softly", "Comments start with #"),
        ("if E §> 12 then rest(1)", "pitch or an eighth"),
        ("repeat i §from 1 to 2 by 0 in rest(1)", "cannot be 0"),
    ],
)
def test_an_error_points_at_its_cause(marked, reason):
    before = marked[: marked.index("§")].split("\n")
    with pytest.raises(TextError, match=reason) as caught:
        play(marked.replace("§", ""), seconds=8, templates={})
    assert (caught.value.line, caught.value.column) == (len(before), len(before[-1]) + 1)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("define x is x; x", "without time passing"),
        ("define x is [x | note(C4, Q)]; x", "without time passing"),
        ("define x is do rest(1) until true then x; x", "without time passing"),
        ("define keydown(k) is keydown(k); keydown(1)", "without time passing"),
        ("loop([])", "without time passing"),
        ("define x is [x; x]; x", "10,000 voices"),
        ("define x is [note(C4, Q) | [x; x]]; x", "10,000 voices"),
        ("define x is do [rest(1/1000) | x] until event cut; x", "10,000 voices"),
        ("define x(d) is [rest(d) | x(d / 2)]; x(1)", "steps"),
        ("define f(n) is f(n + 1) + 1; note(f(0), Q)", "100 deep"),
        ("define f(n) is if n = 0 then 1 else f(n - 1) * f(n - 1); note(f(60), Q)", "steps"),
        ("define x(n) is [rest(1) | x(n * n)]; x(2)", "Numbers can be at most"),
        ("define x(l) is [rest(1) | x(l + l)]; x([1, 2])", "at most 10,000 items"),
        ("define x(l) is [rest(1) | x([l, l])]; x(1)", "nested at most"),
        ("[" * 5000, "nested more than"),
    ],
)
def test_runaways_are_refused_with_a_place(text, reason, monkeypatch):
    monkeypatch.setattr(world, "MAX_STEPS_IN_A_BEAT", 40_000)
    with pytest.raises(LimitError, match=reason) as caught:
        play(text, seconds=60)
    assert isinstance(caught.value, TextError)


def test_a_script_that_is_far_too_dense_is_refused_early(monkeypatch):
    monkeypatch.setattr(world, "OPENING_STEPS", 10_000)
    assert len(play("loop(note(C4, 1/64))", seconds=200).notes) == 12_800
    with pytest.raises(LimitError, match=r"too dense: over 14,000 steps by beat 2\."):
        play("loop(note(C4, 1/5000))", seconds=600)


def test_an_endless_script_needs_an_end(monkeypatch):
    with pytest.raises(LimitError, match="still playing after 200,000 beats"):
        play("loop(rest(1000))")
    monkeypatch.setattr(take, "MAX_NOTES", 1000)
    with pytest.raises(LimitError, match=r"more than .* notes\. Say how many seconds"):
        play("loop(note(C4, S))")


@pytest.mark.parametrize(
    "body", ["[note(60, S) | x(n - 1)]", "[x(n - 1) | note(60, S)]", "[note(60, S); x(n - 1) @ S]"]
)
def test_recursion_goes_far_deeper_than_pythons(body):
    score = play(f"define x(n) is if n > 0 then {body}; x(20000)")
    assert (len(score.notes), score.length_beats) == (20_000, 5000)


def test_mangled_scripts_play_or_are_refused_with_a_place(monkeypatch):
    monkeypatch.setattr(world, "MAX_STEPS_IN_A_BEAT", 2000)
    scripts = [
        re.findall(r'"[^"]*"|\w+|<=|>=|!=|\S|\n', re.sub("#.*", "", path.read_text()))
        for path in sorted((ASSETS / "tpl").glob("*.tpl"))
    ]
    words = [word for script in scripts for word in script]
    inputs = [(0.5, "keydown", 60), (1, "cut", "x"), (1, "hit", "x"), (2, "marker", "door"), (3, "keyup", 60)]
    dice, outcomes = random.Random(1), set()
    for _ in range(800):
        script = list(dice.choice(scripts))
        at = dice.randrange(len(script))
        alike = [word for word in words if word.isalnum() == script[at].isalnum()]
        script[at : at + dice.choice([0, 1, 1, 1])] = [dice.choice(alike)]
        try:
            play(" ".join(script), *inputs, seconds=4, properties={"height": 1})
            outcomes.add("played")
        except TextError:
            outcomes.add("refused")
    assert outcomes == {"played", "refused"}
