"""Every program in Dannenberg's paper, against the notes and times that its text describes."""

import mido
import pytest

from cuesmith.addon.engine.exchange.midi_reader import read_midi
from cuesmith.addon.engine.tpl.parser import parse_script
from cuesmith.addon.engine.tpl.performance import Stage, play_script
from cuesmith.addon.engine.tpl.performer import performed_inputs
from support.media import shared_media
from support.tpl import pitches, play, played, rows

MEL = """define mel(root) is
[ note(root + 5, Q) | note(root + 4, Q) |
  note(root + 3, Q) | note(root + 11, Q) ];
"""
KEYBOARD_PIECE = """
define sequence1(p) is [
  note(p, Q) | note(p - 1, Q) |
  note(p + 3, E) | note(p + 5, E) |
  [ note(p - 2, Q); note(p - 3, Q) ] |
  note(p - 5, E) | note(p - 6, E) |
  note(p + 5, E) | note(p + 8, E) |
  [ note(p + 4, E); note(p + 2, E) ] ];
define sequence2(p) is [
  note(p, S) | note(p + 2, S) | sequence2(p) ];
define sequence12(p) is note(p + 12, W);

define keydown(k) is [
  if k > 12
  then [
    if keyisdown(1)
    then do sequence1(k) until (keyup(n) and k = n);
    if keyisdown(2)
    then do sequence2(k) until keyup(n) and k = n;
    if keyisdown(12)
    then do sequence12(k) until keyup(n) and k = n;
  ]
];
"""


def test_a_note():
    assert played("note(A4,Q)") == [(0, 1, 69)]


@pytest.mark.parametrize(
    "text",
    [
        "[[note(D4, Q) | note(C4, Q)] ;\n [note(F4, Q) | note(A4, Q)]]",
        "[[note(D4, Q); note(F4, Q)] |\n [note(C4, Q); note(A4, Q)]]",
    ],
)
def test_figure_1_by_lines_and_by_chords(text):
    assert played(text) == [(0, 1, 62), (0, 1, 65), (1, 1, 60), (1, 1, 69)]


def test_shifts_are_relative():
    text = "[rest(1) | [note(C4, Q) @ 3; note(D4, Q) @ 0.5]]"
    assert played(text) == [(1.5, 1, 62), (4, 1, 60)]


def test_melody_has_no_octaves_and_its_e_is_a_pitch():
    text = "define melody is\n[ note(G, Q) | note(A, Q) | note(E, Q) | note(D, Q) ];\n[ melody | melody ]"
    assert played(text) == [(beat, 1, pitch) for beat, pitch in enumerate([67, 69, 64, 62] * 2)]


def test_e_is_a_pitch_or_an_eighth_by_its_use():
    assert played("define one(p, d) is note(p + 1, d * 3); one(E, E)") == [(0, 1.5, 65)]


def test_e_is_compared_as_what_it_stands_beside():
    assert pitches("define up(p) is if p < G4 then [note(p, E) | up(p + 1)]; up(E)") == [64, 65, 66]
    slowing = "define slow(d) is if d <= H then [note(E, d) | slow(d + 3/4)]; slow(E)"
    assert played(slowing) == [(0, 0.5, 64), (0.5, 1.25, 64), (1.75, 2, 64)]


def test_a_velocity_may_follow_its_comma_at_once():
    assert play("note(60,1,100)").notes[0].velocity == 100


def test_mel_ends_on_c_sharp_by_its_own_arithmetic():
    assert pitches(MEL + "mel(D4)") == [67, 66, 65, 73]
    assert pitches(MEL + "mel(E4)") == [69, 68, 67, 75]


def test_three_instances_of_mel():
    text = MEL + "[ mel(D4) |\n  [ mel(G4) ; [ note(E4, H) | mel(A3) ] ] ]"
    lines = {0: [67, 66, 65, 73], 4: [72, 71, 70, 78], 6: [62, 61, 60, 68]}
    expected = [(start + at, 1, pitch) for start, line in lines.items() for at, pitch in enumerate(line)]
    assert played(text) == sorted([*expected, (4, 2, 64)])
    assert play(text).length_beats == 10


def test_a_condition_is_evaluated_when_its_sound_begins():
    text = "[rest(2) | if keyisdown(5) then note(C4, W) else note(D4, W)]"
    assert played(text, (1, "keydown", 5), (3, "keyup", 5)) == [(2, 4, 60)]
    assert played(text, (3, "keydown", 5)) == [(2, 4, 62)]


def test_repeat_counts_from_1_to_10():
    assert played("repeat i from 1 to 10 in note(i, Q)") == [(i - 1, 1, i) for i in range(1, 11)]


def test_first_and_second_endings():
    text = """define MainPart is note(C4, H); define FirstEnding is note(D4, Q);
    define SecondEnding is note(G4, W);
    repeat i from 1 to 2 in
    [MainPart |
    if i = 1 then FirstEnding
    else SecondEnding]"""
    assert played(text) == [(0, 2, 60), (2, 1, 62), (3, 2, 60), (5, 4, 67)]


def test_infinite_stops_at_the_end():
    text = "define infinite is\n[note(C4, Q) | infinite];\ninfinite"
    assert played(text, seconds=50.5) == [*((beat, 1, 60) for beat in range(50)), (50, 0.5, 60)]


def test_until_plays_r_only_if_it_stops_q():
    text = "do note(C4, W) until event key(i) then note(i, Q)"
    assert played(text, (1.5, "keydown", 70)) == [(0, 1.5, 60), (1.5, 1, 70)]
    assert played(text, (4.5, "keydown", 70)) == [(0, 4, 60)]


def test_an_event_is_an_invocation_anywhere_in_the_program():
    text = """define key(i) is note(i, S);
    [do note(C4, W) until event key(i) and i = 50 then note(G4, Q); key(49) @ 1; key(50) @ 2]"""
    assert played(text) == [(0, 2, 60), (1, 0.25, 49), (2, 0.25, 50), (2, 1, 67)]


def test_a_condition_is_monitored_continuously():
    text = "do note(C4, W) until keyisdown(1) and beat >= 7/5 then note(G4, Q)"
    start, _, _ = played(text, (1, "keydown", 1))[1]
    assert start * 5 == 7


def test_the_world_is_the_same_as_invoking_abstractions():
    program = """define key(k) is do note(k + 40, 20) until event pedal(1);
    define pedal(n) is note(n + 30, Q);
    """
    expected = [(10, 6, 60), (15, 1, 63), (16, 1, 31)]
    assert played(program, (10, "keydown", 20), (15, "keydown", 23), (16, "pedal", 1)) == expected
    assert played(program + "[key(20) @ 10; key(23) @ 15; pedal(1) @ 16]") == expected


def performed(path, text):
    return play_script(parse_script(text), Stage(), performed_inputs(read_midi(path)))


@pytest.mark.parametrize("keyword", ["", "event "])
def test_the_keyboard_piece_from_a_midi_file(tmp_path, keyword):
    held = [(30, 0, 1), (1, 1, 21), (20, 2, 10), (40, 11, 12.5), (2, 14, 24), (50, 15, 16.125)]
    held += [(60, 22, 23), (70, 22.5, 23.5), (12, 25, 26), (48, 25, 27)]
    moves = sorted([(down, 1, key) for key, down, _ in held] + [(up, 0, key) for key, _, up in held])
    track, now = mido.MidiTrack(), 0
    for beat, is_down, key in moves:
        track.append(mido.Message("note_on", note=key, velocity=64 * is_down, time=int((beat - now) * 480)))
        now = beat
    mido.MidiFile(tracks=[track]).save(tmp_path / "keys.mid")

    expected = [
        # Key 30 comes before any stop. Key 20 outlasts sequence1.
        *[(2, 1, 20), (3, 1, 19), (4, 0.5, 23), (4.5, 0.5, 25), (5, 1, 18), (5, 1, 17), (6, 0.5, 15)],
        *[(6.5, 0.5, 14), (7, 0.5, 25), (7.5, 0.5, 28), (8, 0.5, 24), (8, 0.5, 22)],
        # Key 40 is let go during the second note.
        *[(11, 1, 40), (12, 0.5, 39)],
        # Key 50 has both stops.
        *[(15, 1, 50), (16, 0.125, 49)],
        *[(15, 0.25, 50), (15.25, 0.25, 52), (15.5, 0.25, 50), (15.75, 0.25, 52), (16, 0.125, 50)],
        # Two trills overlap, and each ends with its own key.
        *[(22, 0.25, 60), (22.25, 0.25, 62), (22.5, 0.25, 60), (22.75, 0.25, 62)],
        *[(22.5, 0.25, 70), (22.75, 0.25, 72), (23, 0.25, 70), (23.25, 0.25, 72)],
        # A stop pressed along with the key counts, and letting it go stops nothing.
        (25, 2, 60),
    ]
    text = KEYBOARD_PIECE.replace("keyup(n)", f"{keyword}keyup(n)")
    assert rows(performed(tmp_path / "keys.mid", text)) == sorted(expected)


def test_a_real_performance_is_copied_key_for_key():
    path = shared_media("midi/real_mozart_k265_performance.mid")
    seconds, downs = 0, []
    for message in mido.MidiFile(path):
        seconds += message.time
        if message.type == "note_on" and message.velocity:
            downs.append((message.note, seconds, message.velocity))
    score = performed(path, "define keydown(k, v) is do note(k, 99, v) until event keyup(k)")
    copied = sorted((note.pitch, float(note.start_beats) / 2, note.velocity) for note in score.notes)
    assert len(copied) == len(downs) > 100
    for ours, theirs in zip(copied, sorted(downs), strict=True):
        assert ours == pytest.approx(theirs, abs=1e-6)
