"""The paper's laws, and a slow reference that works each sound out whole by them."""

from fractions import Fraction
from typing import NamedTuple

from hypothesis import given
from hypothesis import strategies as st

from support.tpl import play, played, rows


class Case(NamedTuple):
    text: str
    notes: list
    beats: Fraction


def moved(case, by):
    return [(start + by, length, pitch) for start, length, pitch in case.notes]


def sequence(cases):
    notes, beats = [], 0
    for case in cases:
        notes += moved(case, beats)
        beats += case.beats
    return Case(f"[{' | '.join(case.text for case in cases)}]", notes, beats)


def collection(cases):
    notes = [note for case in cases for note in case.notes]
    return Case(f"[{'; '.join(case.text for case in cases)}]", notes, max(case.beats for case in cases))


def shift(case, by):
    return Case(f"({case.text} @ {by})", moved(case, by), case.beats + by)


def repeat(case, times):
    return sequence([case] * times)._replace(text=f"(repeat i from 1 to {times} in {case.text})")


def cut_short(case, after, then):
    text = f"(do {case.text} until elapsed >= {after} then {then.text})"
    if case.beats < after:
        return case._replace(text=text)
    kept = [
        (start, min(length, after - start), pitch) for start, length, pitch in case.notes if start < after
    ]
    return Case(text, kept + moved(then, after), after + then.beats)


lengths = st.builds(Fraction, st.integers(1, 8), st.sampled_from([1, 2, 3, 4, 5, 7]))
delays = lengths | st.just(Fraction(0))
sounds = st.recursive(
    st.builds(lambda p, d: Case(f"note({p}, {d})", [(0, d, p)], d), st.integers(30, 90), lengths)
    | st.builds(lambda d: Case(f"rest({d})", [], d), delays),
    lambda inner: st.one_of(
        st.builds(sequence, st.lists(inner, min_size=1, max_size=3)),
        st.builds(collection, st.lists(inner, min_size=1, max_size=3)),
        st.builds(shift, inner, delays),
        st.builds(repeat, inner, st.integers(0, 3)),
        st.builds(cut_short, inner, lengths, inner),
    ),
    max_leaves=8,
)
several = st.lists(sounds, min_size=1, max_size=4)


@given(sounds)
def test_any_sound_agrees_with_the_reference(case):
    score = play(case.text)
    assert (rows(score), score.length_beats) == (sorted(case.notes), case.beats)


@given(several)
def test_a_collection_lasts_as_long_as_its_longest(cases):
    assert play(collection(cases).text).length_beats == max(play(case.text).length_beats for case in cases)


@given(several)
def test_a_sequence_lasts_as_long_as_the_sum(cases):
    assert play(sequence(cases).text).length_beats == sum(play(case.text).length_beats for case in cases)


@given(sounds, delays)
def test_a_shift_is_a_rest_and_then_the_sound(case, delay):
    assert play(f"{case.text} @ {delay}") == play(f"[rest({delay}) | {case.text}]")


BODIES = [
    "[{s} | note({p}, {d}) | {s}]",
    "[note({p} + 7, {d} * 2); {s} @ {d}]",
    "if {p} mod 2 = 0 then {s} else [rest({d}) | {s}]",
    "repeat j from 1 to 2 in [note({p} - j, {d} / j) | {s}]",
    "do [{s} | note({p}, W)] until elapsed >= {d} then note({p}, Q)",
    "[note(random(40, {p}), {d}) | {s} | note(random(1, 127), Q)]",
]


@given(st.sampled_from(BODIES), sounds, st.sampled_from(["61", "C4 + 2", "F#3", "E4"]), lengths)
def test_a_definition_equals_its_substitution(body, case, pitch, length):
    defined = f"define x(s, p, d) is {body.format(s='s', p='p', d='d')}; x({case.text}, {pitch}, {length})"
    assert play(defined) == play(body.format(s=case.text, p=f"({pitch})", d=f"({length})"))


REACTIVE = """
define keydown(k) is do loop(note(k + count(keyup), choose(S, E))) until event keyup(k) or since(pedal) > 3;
define line(p) is do loop(note(last(keydown, p), Q)) until event pedal then line(p + 1);
line(50)
"""
gestures = st.tuples(st.integers(0, 40), st.sampled_from(["keydown", "keyup", "pedal"]), st.integers(60, 62))


@given(st.lists(gestures, max_size=12), st.integers(1, 40))
def test_what_has_been_played_never_depends_on_later_input(gestures, quarter):
    inputs = sorted((at / 4, name, key) for at, name, key in gestures)
    now = Fraction(quarter, 4)
    whole = played(REACTIVE, *inputs, seconds=12)
    so_far = sorted((start, min(length, now - start), pitch) for start, length, pitch in whole if start < now)
    assert played(REACTIVE, *(one for one in inputs if one[0] < now), seconds=float(now)) == so_far
