import re
from fractions import Fraction
from random import Random

import pytest

from cuesmith.addon.engine.errors import CuesmithError, LimitError, TextError
from cuesmith.addon.engine.files import ASSETS
from cuesmith.addon.engine.rules.language.interpreter import Interpreter
from cuesmith.addon.engine.rules.language.script import build_problem, function_names
from cuesmith.addon.engine.rules.presets import preset_text
from cuesmith.addon.engine.rules.score.harmony import chords, key_of
from cuesmith.addon.engine.rules.search.solve import count_solutions
from cuesmith.addon.engine.rules.values import effort
from cuesmith.addon.engine.score.notation import parse_motif
from support.rules import count, motifs, pitches

LINE = "score line(3, 60..62)\n"


def played(score):
    (motif,) = motifs(f"score {score}", results=None)
    return motif.length_beats, [note[:4] for note in motif.notes]


def test_offsets_make_gaps_overlaps_and_delays():
    score = """sequence(note(C4), note(D4, offset: 1/2), pause(1), note(E4, offset: -1/2),
                        together(note(F4, 2), note(G4, 2, 90, offset: 1)))"""
    assert played(score) == (
        7,
        [(0, 1, 60, 80), (1.5, 1, 62, 80), (3, 1, 64, 80), (4, 2, 65, 80), (5, 2, 67, 90)],
    )


def test_a_modifier_changes_what_is_played_but_not_what_rules_see():
    text = """score sequence(modify(note(60..62), transpose: 12, louder: 10, repeat: 2,
                             articulation: "staccato"), note(50))
              rule: first(music).pitch = 61"""
    (motif,) = motifs(text, results=None)
    assert [(*note[:4], note.articulation) for note in motif.notes] == [
        (0, 1, 73, 90, "staccato"),
        (1, 1, 73, 90, "staccato"),
        (2, 1, 50, 80, ""),
    ]


@pytest.mark.parametrize(
    ("text", "solutions"),
    [
        ("score note([60, 61], [1, 2, 3], [40, 80], start: 0..4)", 2 * 3 * 2 * 5),
        ("score sequence(note(duration: [1, 2]), note(start: 0..3))", 3 + 2),
        ("score line(0..3, [60, 61])", 1 + 2 + 4 + 8),
        ("score together([line(2, [60, 61]) for v in 1..3], count: 1..3)", 4 + 16 + 64),
        (
            "score together([line(2, [60, 61]) for v in 1..3], count: 1..3) rule: length(voices(music)) = 2",
            16,
        ),
        ("score together([note(60..62) for v in 1..3], count: 2..3) rule: no_crossing(music)", 6 + 10),
        ("score figure([[2], [1, 1], [-1, 1]], [60, 61])", 2 + 4 + 2),
        ("score modify(note(), repeat: 1..4) rule: music.duration > 2", 2),
        ("score note([60, 60.5, 61]) rule: first(music).pitch * 2 = 121", 1),
        ("let p = unknown(60..64) score sequence(note(p), note(p + 7))", 5),
        (
            LINE
            + "let g = group(music.items[0..1], top: unknown([60, 61])) rule for n in g: n.pitch = g.top",
            6,
        ),
        (LINE + "define ends(v) = [[first(v), last(v)]] rule for a, b in ends(music): a.pitch < b.pitch", 9),
        ('score line(6, [60, 61], metre: "3/4") rule for n in on_beats(music, [0]): n.pitch = 60', 16),
        ('score given("C4:q r E4", pitch: [60, 62, 64])', 9),
        ('score line(4, 60..71) rule: follows_chords(music, chords("I V7", "C"), 1)', 3 * 4 * 3 * 4),
    ],
)
def test_unknowns_multiply_out_as_they_should(text, solutions):
    assert count(text) == solutions == len(set(motifs(text, results=None)))


def test_two_hands_of_one_voice_are_two_lines():
    hands = 'together(line(2, 60..61, voice: "v"), line(2, 48..49, voice: "v"))'
    assert count(f"score {hands} rule: by_step(music)") == 4


def test_given_music_comes_out_as_it_went_in():
    text = "3/4; length 3; tune (strings): r:e C5:e' [E5 G5]:h.@100; kick:q snare"
    (motif,) = motifs(f'score given("{text}")')
    original = parse_motif(text, name="Rules")
    assert motif._replace(notes=sorted(motif.notes)) == original._replace(notes=sorted(original.notes))


@pytest.mark.parametrize("value", ["[60, 62]", "60 62", "C4,D4", " c4 , d4 ", [60, 62], (60.0, 62)])
def test_a_list_setting_is_read_as_people_type_it(value):
    problem = build_problem("setting p = [1] score note(p)", settings={"p": value})
    assert sorted(motif.notes[0].pitch for motif in motifs(problem, results=None)) == [60, 62]


@pytest.mark.parametrize("value", ["1.5", "1,5", "3/2", 1.5, Fraction(3, 2)])
def test_a_number_setting_is_read_as_people_type_it(value):
    problem = build_problem("setting d = 1 score note(duration: d)", settings={"d": value})
    assert motifs(problem)[0].length_beats == Fraction(3, 2)


def test_text_from_a_word_processor_means_the_same():
    (motif,) = motifs(
        "\ufeffSCORE Line(2, [F♯4, B♭4])\r\nRule “up”: interval(first(music), last(music)) ≥ 5 − 1"
    )
    assert pitches(motif.notes) == [66, 70]


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        (LINE + "rule: no_paralels(music)", 2, 7, "Did you mean 'no_parallels'"),
        (LINE + "rule: first(music).pich > 1", 2, 20, "Did you mean 'pitch'"),
        (LINE + "rule: first(music) > 60", 2, 20, "Is .pitch missing"),
        (LINE + "rule: pitches(music)", 2, 1, "Expected true or false"),
        (LINE + 'rule: in_key(music, "H dur")', 2, 7, "not a key"),
        (LINE + "rule: 1 / (first(music).pitch - 60) > 0", 2, 9, "divides by zero"),
        (LINE + "rule: in_key(music)", 2, 7, r"in_key\(music, name\)"),
        (LINE + "rule for a, b in music: true", 2, 25, "names 2 values"),
        (LINE + "ruel: true", 2, 1, "Did you mean 'rule'"),
        ("rule: true", 1, 1, "score must come before"),
        ("score note(200)", 1, 7, "from 0 to 127"),
        ("score line(3, C..G)", 1, 15, "needs its octave"),
        ("score line(2.5)", 1, 7, "whole number"),
        ("let n = note() score sequence(n, n)", 1, 22, "in a container already"),
        ("score line(-3)", 1, 7, "cannot have -3 notes"),
        ("score line(0)", 1, 1, "score is empty"),
        ("score figure([])", 1, 7, "list of rhythms"),
        (LINE + "let g = group(music, start: 1)", 2, 9, "cannot be called 'start'"),
        (LINE + 'rule: length(tune_of("C4 D")) = 2', 2, 7, r"Write given\("),
        ("version 2", 1, 9, "reads version 1"),
    ],
)
def test_a_mistake_is_named_and_placed(text, line, column, words):
    with pytest.raises(TextError, match=words) as caught:
        build_problem(text)
    assert (caught.value.line, caught.value.column) == (line, column)


@pytest.mark.parametrize(
    "text",
    [
        "score line(10^9)",
        "score note(0..10^6)",
        "score " + "(" * 500,
        LINE + "define f(x) = f(x) rule: f(1)",
        LINE + "define f(x) = if x = 0 then 0 else f(x - 1) + f(x - 1) rule: f(35) = 0",
        LINE + "define d(x) = [x, x] define e(x) = d(d(d(d(d(d(x)))))) rule: e(e(e(e(e(e(true))))))",
        LINE + "rule: length(combinations(1..9000, 8999)) > 0",
        LINE + "rule: first(music).pitch * 10^12 + last(music).pitch > 0",
        LINE + "rule: 9^9^9 > 0",
    ],
)
def test_text_past_a_limit_is_refused(text, monkeypatch):
    monkeypatch.setattr(effort, "MAX_STEPS", 50_000)
    with pytest.raises(LimitError):
        build_problem(text)


@pytest.mark.parametrize(
    "text",
    [
        LINE + "rule: true\n" * 20_000,
        LINE + "define f(x) = if x = 0 then 0 else f(x - 1) + f(x - 1) rule: f(35) = 0",
        LINE + "rule for a in 1..9000: [a * b > 0 for b in 1..1000]",
        "score line(100, 40..90) rule for a in music for b in music: [a.pitch - b.pitch != c for c in 1..99]",
    ],
    ids=["long", "recursive", "known", "unknown"],
)
def test_far_too_much_is_refused_long_before_the_steps_are_used_up(text, monkeypatch):
    least_left = []
    monkeypatch.setattr(
        Interpreter, "located", lambda _, error, node: least_left.append(effort._steps_left) or error
    )
    with pytest.raises(LimitError):
        build_problem(text)
    assert min(least_left, default=effort.MAX_STEPS) > 0.95 * effort.MAX_STEPS


@pytest.mark.parametrize("divisor", ["1", "3/2", "-2/3"])
def test_remainders_and_quotients_of_unknown_fractions(divisor):
    text = f"""let u = unknown([-7/4, -1/3, 0, 5/6, 3])
               let d = {divisor}
               score together(note(60, 9 + u), note(61, 9 + u % d), note(62, 9 + u // d))"""
    found = [[note.length_beats - 9 for note in motif.notes] for motif in motifs(text, results=None)]
    assert len(found) == 5 and all(divmod(u, Fraction(divisor)) == (whole, rest) for u, rest, whole in found)


@pytest.mark.parametrize("value", ["D minor", '"D minor"', "'dm'", "“d-Minor”"])
def test_a_text_setting_may_keep_its_quotes(value):
    problem = build_problem('setting k = "C" score note(60 + key(k).scale[2])', settings={"k": value})
    assert pitches(motifs(problem)[0].notes) == [65]


def test_damaged_text_gives_a_message_or_a_count():
    random, counted = Random(0), 0
    words = re.findall(r'"[^"]*"|\w+|\.\.|[<>!]=|\S', preset_text("all-interval").replace("= 12", "= 4"))
    for _ in range(400):
        damaged = list(words)
        damaged[random.randrange(len(words))] = random.choice(["", *words, *function_names()])
        try:
            counted += count_solutions(build_problem(" ".join(damaged))).is_complete
        except CuesmithError as error:
            assert str(error)
    assert 0 < counted < 400


@pytest.mark.parametrize(
    ("symbols", "key", "expected"),
    [
        ("I vi V7", "D major", [[2, 6, 9], [11, 2, 6], [9, 1, 4, 7]]),
        ("i – ♭VII – vii°", "Am", [[9, 0, 4], [7, 11, 2], [8, 11, 2]]),
        ("C, Am7 | G/B", "F", [[0, 4, 7], [9, 0, 4, 7], [7, 11, 2]]),
    ],
)
def test_chords_by_numeral_and_by_name(symbols, key, expected):
    assert chords(symbols, key) == expected


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("C4 E G E", "C major"),
        ("A3 B C4 B3 G# A", "A minor"),
        ("F4 Bb D5 C Eb A4 Bb", "Bb major"),
        ("C4:h E:q F# G:h E:q D C:w", "C lydian"),
        ("D4:h F:q A B A F E D:w", "D dorian"),
    ],
)
def test_the_key_is_guessed(text, name):
    assert key_of(text).name == name


def test_the_manual_names_every_function():
    manual = (ASSETS.parent / "docs" / "rules.md").read_text(encoding="utf-8")
    assert [name for name in function_names() if not re.search(rf"`{name}[(`]", manual)] == []
