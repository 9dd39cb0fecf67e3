from fractions import Fraction

import pytest

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.score.notation import parse_motif
from cuesmith.addon.engine.timing.tempo import TempoCurve
from cuesmith.addon.engine.tpl.motif import tpl_motif
from support.tpl import pitches, play, played

MOTIFS = {
    name: parse_motif(text, name=name)
    for name, text in {"a": "C4:q D4", "hit": "G5:q", "kick": "kick:e snare", "in": "B3:q"}.items()
}


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("2 + 3 * 4 ^ 2 - 7 mod 4", 47),
        ("7 // 2 + abs(-3) + round(5/2) + floor(2.9) + ceil(0.1)", 12),
        ("if 1/3 + 1/3 + 1/3 = 1 and not 0.1 + 0.2 != 0.3 then 1 else 0", 1),
        ("if 1 < 2 < 2 or 3 in [1, 2] then 1 else 0", 0),
        ("if false and 1/0 = 1 then 1 else 2", 2),
        ("let n = 5 in n * n", 25),
        ("[10, 20, 30][4] + [10, 20, 30][-1]", 50),
        ("sum(1..4) + length([1] + [2, 3]) + max(3, 9) + min([4, 2]) + clamp(9, 0, 3)", 27),
        ('degree(scale("C major"), 9)', 76),
        ('chord("C/G")[0]', 55),
        ("sort([C5, E, D])[1]", 64),
        ("Bb2 + 0.5", 46.5),
        ("F♯3", 54),
    ],
)
def test_values(expression, value):
    assert pitches(f"note({expression}, Q)") == [value]


def test_definitions_give_values_too():
    assert pitches("define fib(n) is if n < 2 then n else fib(n - 1) + fib(n - 2); note(fib(10), Q)") == [55]


def test_comments_letter_case_and_typographic_signs():
    text = "# note(C4, Q)\r\nDEFINE Tune IS [Note(c♯4, q) /* two */ | NOTE(d4 − 2, h)]  # end\r\ntune"
    assert played(text) == [(0, 1, 61), (1, 2, 60)]


def test_a_parameter_does_not_hide_a_length_in_another_case():
    assert played("define twice(q) is [q | rest(Q) | q]; twice(note(C4, H))") == [(0, 2, 60), (3, 2, 60)]


def test_repeats_by_a_step_and_over_a_list_of_sounds():
    assert pitches("repeat p from E to C by -2 in note(p, Q)") == [64, 62, 60]
    assert pitches("repeat s over [note(1, Q), [note(2, Q) | note(3, Q)]] in s") == [1, 2, 3]
    assert pitches("repeat i from 1 to 10^15 in note(i, Q)", seconds=3) == [1, 2, 3]


def test_a_sound_in_a_parameter_is_worked_out_when_it_plays():
    text = "define later(s) is s @ 2; later(if keyisdown(1) then note(60, Q) else note(50, Q))"
    assert pitches(text, (1, "keydown", 1)) == [60]


def test_settings_nest():
    text = """with instrument = "Bell", transpose = 2, stretch = 2, velocity = 50 in
    [note(C4, Q, transpose: 1, stretch: 1/3, louder: 5) | note(snare, Q, 99, voice: "kit")]"""
    first, second = play(text).notes
    assert first[:6] == (0, Fraction(2, 3), 63, 55, "bell", "bell")
    assert second[:6] == (Fraction(2, 3), 2, 38, 99, "kit", "drums")


def test_motifs_are_called_changed_and_cut():
    text = '[a(transpose: 12) | do a until elapsed >= 1/2 | note(a, Q) | motif("in") | kick(transpose: 5)]'
    score = play(text, motifs=MOTIFS)
    assert [note.pitch for note in score.notes] == [72, 74, 60, 69, 59, 36, 38]
    assert [block[:3] for block in score.blocks] == [
        ("a", 0, 2),
        ("a", 2, 0.5),
        ("in", 3.5, 1),
        ("kick", 4.5, 1),
    ]


def test_a_motif_called_hit_is_not_the_event():
    text = "[do loop(a) until event hit then hit; hit @ 1]"
    expected = [(0, 1, 60), (1, 1, 62), (1, 1, 79), (2, 1, 60), (3, 1, 79)]
    assert played(text, (3, "hit", "x"), motifs=MOTIFS) == expected


def test_templates_take_their_stored_spelling_and_pitch():
    notes = play(
        '[template("door slam", H) | template("Door Slam", Q, C5)]', templates={"Door Slam": 41.5}
    ).notes
    assert [(note.instrument, note.pitch) for note in notes] == [
        ("template:Door Slam", p) for p in (41.5, 72)
    ]


def test_one_event_ends_one_until():
    text = "define shot(p) is do note(p, 9) until event cut then shot(p + 1); shot(60)"
    assert played(text, (1, "cut"), (3, "cut"), seconds=4) == [(0, 1, 60), (1, 2, 61), (3, 1, 62)]


def test_an_event_on_the_first_instant_is_heard():
    assert pitches('do note(1, W) until event marker("door") then note(2, W)', (0, "marker", "Door ")) == [2]


def test_the_outer_until_wins_a_tie():
    text = "do (do note(1, W) until event cut then note(2, W)) until event cut then note(3, W)"
    assert pitches(text, (1, "cut")) == [1, 3]


def test_notes_definitions_and_motifs_are_events():
    text = """define mark(n) is rest(0);
    [[note(60, Q) | note(72, Q) | mark(5) | rest(1) | a];
     do note(1, 9) until event note(p) and p > 70; do note(2, 9) until event mark(5);
     do note(3, 9) until a]"""
    assert played(text, motifs=MOTIFS)[:4] == [(0, 1, 1), (0, 1, 60), (0, 2, 2), (0, 3, 3)]


def test_a_name_in_an_event_is_compared_only_if_it_has_a_value():
    text = "define N is 61; do note(1, W) until event keydown({})"
    keys = [(1, "keydown", 59), (2, "keydown", 60), (3, "keydown", 61)]
    assert [played(text.format(name), *keys)[0][1] for name in ("n", "c", "_", "C", "N")] == [1, 1, 1, 2, 3]


def test_a_condition_can_be_named():
    text = "define high(top) is event keydown(k) and k > top; do note(1, W) until high(70)"
    assert played(text, (1, "keydown", 70), (2, "keydown", 71)) == [(0, 2, 1)]


def test_either_of_two_events_binds_one_name():
    text = 'do rest(9) until event marker(x) or event hit(x) then note(if x = "go" then 1 else 2, Q)'
    assert played(text, (2, "hit", "go")) == [(2, 1, 1)]


def test_memory_replays_earlier_pitches_in_a_new_rhythm():
    text = """define pedal is repeat p over history(keydown, 2) in note(p, E);
    [rest(9) | note(count(keydown) + count(keydown(62)) + since(pedal) + times(keydown)[1], Q)]"""
    keys = [(1, "keydown", 60), (2, "keydown", 62), (3, "keydown", 64), (4, "pedal")]
    assert played(text, *keys) == [(4, 0.5, 62), (4.5, 0.5, 64), (9, 1, 3 + 1 + 5 + 2)]


def test_properties_are_read_as_they_change():
    text = 'do loop(note(property("Height"), Q)) until property("height") > 20 then note(99, Q)'
    changes = [(1, "property", "height", 15), (2.5, "property", "height", 21)]
    assert played(text, *changes, properties={"height": 10}) == [
        (0, 1, 10),
        (1, 1, 15),
        (2, 0.5, 15),
        (2.5, 1, 99),
    ]


def test_events_and_seconds_follow_the_tempo_curve():
    # From 60 to 180 bpm in 4 s, t seconds hold t + t^2 / 4 beats.
    ramp = TempoCurve([(0, 60), (4, 180)])
    text = "do note(1, 99) until event cut then do note(2, 99) until seconds >= 3 then note(3, remaining)"
    assert played(text, (2, "cut"), tempo=ramp, seconds=4) == [(0, 3, 1), (3, 2.25, 2), (5.25, 2.75, 3)]


def test_chance_is_seeded_fair_and_local_to_a_voice():
    line = "repeat i from 1 to 3000 in note(random(1, 6), Q)"
    throws = pitches(line, seed=1)
    assert throws == pitches(line, seed=1) != pitches(line, seed=2)
    assert sum((throws.count(face) - 500) ** 2 / 500 for face in range(1, 7)) < 20.5  # chi squared, p = 0.001
    beside = [pitches(f"[{other}; {line}]") for other in ("note(99, Q)", "note(random(99, 99), Q)")]
    assert beside[0] == beside[1]


def test_inputs_out_of_order_are_refused():
    with pytest.raises(CuesmithError, match="after a later one"):
        play("rest(9)", (2, "cut"), (1, "cut"))


def test_a_finite_sound_is_a_motif():
    script = (
        'define up(p) is [note(p, Q) | a | rest(1)]; define m is note(1, H); define other is property("x")'
    )
    motif = tpl_motif(script, "up(G4)", name="m", instrument="bell", motifs=MOTIFS)
    assert motif.length_beats == 4
    assert [(note.pitch, note.instrument) for note in motif.notes] == [
        (67, "bell"),
        (60, "piano"),
        (62, "piano"),
    ]
    assert tpl_motif(script, "", name="m").length_beats == 2
    assert tpl_motif("note(1, W)", " ", name="m").length_beats == 4


@pytest.mark.parametrize(
    ("script", "call", "message"),
    [
        ("define x is loop(note(1, W))", "x", "A motif must end"),
        ("define x is note(1, W)", "[x | y]", "Motif 'm', line 1, column 6: 'y' is not defined"),
        ("define x is\n note(1 / 0, W)", "x", "Script of motif 'm', line 2, column 9"),
        ("define x is note(1, W)", "", "nothing to play"),
        ("", "rest(0)", "takes no time"),
    ],
)
def test_what_cannot_be_a_motif(script, call, message):
    with pytest.raises(CuesmithError, match=message):
        tpl_motif(script, call, name="m")
