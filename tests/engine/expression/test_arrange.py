from fractions import Fraction

import pytest

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.expression.arrange import add_one_off, arrange
from cuesmith.addon.engine.expression.plan import compile_expression
from cuesmith.addon.engine.score.model import DRUMS, Metre, Motif, Note


def motif(name, pitches, metre=(4, 4), **fields):
    notes = tuple(Note(Fraction(beat), Fraction(1), pitch, **fields) for beat, pitch in enumerate(pitches))
    return Motif(name, Fraction(len(pitches)), notes, Metre(*metre))


MOTIFS = {
    each.name: each
    for each in (
        motif("a", [60]),
        motif("b", [62, 65]),
        motif("c", [67]),
        motif("d", [48, 50, 52, 53]),
        motif("waltz", [70, 71, 72], (3, 4)),
        motif("kit", [36, 38], instrument=DRUMS),
    )
}


def score_of(expression, *counts):
    return arrange(compile_expression(expression, MOTIFS), counts)


def pitches(expression, *counts):
    return [note.pitch for note in score_of(expression, *counts).notes]


@pytest.mark.parametrize(
    ("expression", "counts", "expansion"),
    [
        # Figure 2 and table 1 of the paper.
        ("aabbbca", (), "aabbbca"),
        ("ab*c", (3,), "abbbc"),
        ("b(cd)*b", (2,), "bcdcdb"),
        ("a*b*", (3, 4), "aaabbbb"),
        ("a+ b? c{2} d{1,3}", (1, 0, 2), "accdd"),
        ("a (b | c d) a", (1,), "acda"),
        ("(a* b)*", (2, 3), "aabaabaab"),
        ("(a | b)*", (1, 3), "bbb"),
        ("cycle(a b c)*", (5,), "abcab"),
        ("(cycle(a b) d)*", (3,), "adbdad"),
        ("cycle(a (b c))*", (3,), "abca"),
        ("(cycle(a b){3} d){2}", (), "abadabad"),
        ("(d cycle(a c)?)*", (1, 2), "dadc"),
        ("reverse(a b* c)", (2,), "cbba"),
    ],
)
def test_expansions(expression, counts, expansion):
    score = score_of(expression, *counts)
    assert "".join(block.motif for block in score.blocks) == expansion
    assert score.length_beats == len(score.notes) == sum(MOTIFS[name].length_beats for name in expansion)
    assert [note.start_beats for note in score.notes] == list(range(len(score.notes)))


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("transpose(b, -12)", [50, 53]),
        ("transpose(a, 0 5 7){4}", [60, 65, 67, 60]),
        ("transpose(a, step 2){3}", [60, 62, 64]),
        ("transpose(a, 12, step -1){3}", [72, 71, 70]),
        ("transpose(a kit, 3)", [63, 36, 38]),
        ("transpose(a, 79)", [127]),
        ("invert(b)", [62, 59]),
        ("invert(b, C4)", [58, 55]),
        ("reverse(a b)", [65, 62, 60]),
        ("transpose(reverse(b), 1)", [66, 63]),
    ],
)
def test_transformations_of_pitch(expression, expected):
    assert pitches(expression) == expected


def test_louder_and_softer_step_and_stay_in_range():
    assert [note.velocity for note in score_of("louder(a, step 20){4}").notes] == [80, 100, 120, 127]
    assert [note.velocity for note in score_of("softer(a) softer(a, 100)").notes] == [68, 1]


def test_stretches_are_exact_and_can_step():
    score = score_of("stretch(b, 2/3) stretch(a, step 1/2)*", 3)
    assert [note.length_beats * 6 for note in score.notes] == [4, 4, 6, 9, 12]
    assert score.length_beats == Fraction(35, 6)


def test_an_open_layer_fills_the_first_and_is_cut_at_its_end():
    score = score_of("a* & d*", 6)
    under = [(block.start_beats, block.length_beats) for block in score.blocks if block.layer == 1]
    assert under == [(0, 4), (4, 2)]
    assert len(score.notes) == 12


def test_a_filled_layer_keeps_room_for_its_ending():
    blocks = score_of("a* & kit* c", 6).blocks
    assert [(block.motif, block.start_beats) for block in blocks if block.layer][-2:] == [
        ("kit", 4),
        ("c", 5),
    ]


def test_fixed_layers_last_as_long_as_the_longest():
    assert score_of("(a & d) c").blocks[-1][:2] == ("c", 4)


def test_a_layer_runs_on_across_a_hit():
    score = score_of("(a* @x c*) & d*", 3, 5)
    assert [block.start_beats for block in score.blocks if block.layer] == [0, 4]


def test_blocks_name_the_outermost_count():
    assert [block.part for block in score_of("a (b* c)* d?", 1, 1, 1).blocks] == [None, 1, 1, 2]


def test_bars_follow_metres_whole_bar_motifs_and_hits():
    bars = score_of("a d waltz{2} a{5} @x a").bars
    assert [(bar.start_beats, bar.metre.count) for bar in bars] == [
        (0, 4), (1, 4), (5, 3), (8, 3), (11, 4), (15, 4), (16, 4),
    ]  # fmt: skip


def test_one_offs_take_the_lowest_free_layer():
    score = add_one_off(add_one_off(score_of("d"), MOTIFS["b"], 0.5), MOTIFS["c"], 1.25)
    assert [(block.motif, block.layer) for block in score.blocks] == [("d", 0), ("b", 1), ("c", 2)]
    assert [note.start_beats for note in score.notes] == [0, 0.5, 1, 1.25, 1.5, 2, 3]


@pytest.mark.parametrize("counts", [(), (0,), (1, 1), (10**9,)])
def test_wrong_counts_are_refused(counts):
    with pytest.raises(CuesmithError, match="count"):
        score_of("a+", *counts)


def test_endless_music_is_refused_at_once():
    with pytest.raises(CuesmithError, match="beats at most"):
        score_of("stretch(" * 6 + "a" + ", 128)" * 6)
