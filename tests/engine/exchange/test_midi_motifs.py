import random
import re
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.exchange.midi_motifs import parse_tracks, song_excerpt
from cuesmith.addon.engine.exchange.quantise import parse_grid
from cuesmith.addon.engine.exchange.repeats import folded_expression
from cuesmith.addon.engine.score.model import Metre
from support.midi_files import control, melody, meta, metre, note, song_of, tempo

A, B = [60, 62, 64, 65], [67, 67, 69, 69]


def spans(motif):
    return [note[:3] for note in motif.notes]


def test_equal_bars_are_merged():
    excerpt = song_excerpt(song_of(melody(A + A + B + A)), bars_per_motif=1)
    assert [[note.pitch for note in motif.notes] for motif in excerpt.motifs] == [A, B]
    assert excerpt.order == [0, 0, 1, 0]


def test_velocities_tell_bars_apart_unless_ignored():
    song = song_of(melody(A) + melody(A, 4, velocity=81))
    assert song_excerpt(song, bars_per_motif=1).order == [0, 1]
    assert song_excerpt(song, bars_per_motif=1, ignore_velocities=True).order == [0, 0]


def test_a_change_of_metre_or_a_short_bar_starts_a_motif():
    excerpt = song_excerpt(song_of(metre(1, 4, 4) + metre(9, 3, 4) + melody(A * 3)))
    assert [(motif.length_beats, motif.metre) for motif in excerpt.motifs] == [
        (1, Metre()),
        (8, Metre()),
        (3, Metre(3, 4)),
    ]


def test_a_range_of_bars_takes_its_own_tempo_and_the_notes_that_belong_to_it():
    notes = note(0, 4.5, 40) + note(3.9, 1.1, 60) + note(7, 2, 62) + note(8, 1, 64)
    excerpt = song_excerpt(
        song_of(tempo(4, 60) + tempo(6, 30) + tempo(8, 99) + notes), first_bar=2, last_bar=2
    )
    assert spans(excerpt.motifs[0]) == [(0, 1, 60), (3, 2, 62)]
    assert (excerpt.tempo.points, excerpt.seconds) == (((0, 60), (2, 60), (2, 30)), 6)


@pytest.mark.parametrize(("end_beat", "length"), [(4, 4), (4.01, 4), (8, 8), (100, 4)])
def test_a_rest_at_the_end_stays_but_a_stray_end_of_track_does_not(end_beat, length):
    assert song_excerpt(song_of(melody(A) + meta(end_beat, 1, b""))).motifs[0].length_beats == length


BAND = song_of(
    [],
    melody(A),
    meta(0, 3, b"Low Bass") + control(0, 7, 50, 1) + control(0, 10, 0, 1) + melody(B, channel=1),
)


@pytest.mark.parametrize("typed", ["3", " low  BASS ", "3; 3 3,"])
def test_a_track_by_number_or_name_with_its_level_and_pan(typed):
    excerpt = song_excerpt(BAND, tracks=parse_tracks(typed))
    assert [note.pitch for note in excerpt.motifs[0].notes] == B
    assert [voice[:3] for voice in excerpt.balance] == [("Low Bass", pytest.approx(-12.04, abs=0.01), -1)]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"tracks": [1]}, r"no track 1 with notes\. Choose from 2 \(Acoustic Grand Piano\), 3 \(Low Bass\)"),
        ({"tracks": []}, "no notes in the chosen"),
        ({"first_bar": 2}, "has bars 1 to 1"),
        ({"first_bar": 0}, "has bars 1 to 1"),
        ({"last_bar": 0}, "nothing in bars 1 to 0"),
        ({"bars_per_motif": 0}, "at least 1 bar"),
    ],
)
def test_a_wrong_choice_says_what_there_is(options, cause):
    with pytest.raises(CuesmithError, match=cause):
        song_excerpt(BAND, **options)


def test_quantising_finds_sixteenths_and_triplets_in_loose_playing():
    chance = random.Random(3)
    meant = [
        (beat + F(step, count), F(1, count), 60 + step)
        for beat, count in enumerate([4, 3, 2, 3] * 8)
        for step in range(count)
    ]
    played = [
        note(max(start + chance.uniform(-0.04, 0.04), 0), length * 0.9, key) for start, length, key in meant
    ]
    song = song_of([event for events in played for event in events])
    assert spans(song_excerpt(song, steps_beats=parse_grid("s, 1/3")).motifs[0]) == meant
    assert song_excerpt(song, steps_beats=parse_grid("S 1/3"), bars_per_motif=1).order == [0] * 8


def test_the_grid_starts_again_on_a_bar_line_and_a_flam_becomes_one_note():
    song = song_of(metre(0, 7, 8) + note(3.4, 0.02, 60, 30) + note(3.55, 0.1, 60, 90) + note(4.6, 1, 62))
    notes = song_excerpt(song, steps_beats=parse_grid("q")).motifs[0].notes
    assert [note[:4] for note in notes] == [(3.5, 1, 60, 90), (4.5, 1, 62, 80)]


@pytest.mark.parametrize("text", ["fine", "16", "1/1000", "0"])
def test_a_wrong_grid_is_refused(text):
    with pytest.raises(CuesmithError, match="is not a grid"):
        parse_grid(text)


@pytest.mark.parametrize(
    ("names", "expression"),
    [("a", "a"), ("aaaa", "a{4}"), ("abbcbbcbbcd", "a (b{2} c){3} d"), ("aabab", "a{2} b a b")],
)
def test_repeats_are_folded(names, expression):
    assert folded_expression(names) == expression


@given(st.text("abc", min_size=1, max_size=40))
def test_the_expression_as_a_regular_one_matches_its_names(names):
    assert re.fullmatch(folded_expression(names).replace(" ", ""), names)
