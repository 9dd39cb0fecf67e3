from fractions import Fraction

import mido
import pretty_midi
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.exchange.midi_reader import read_midi
from cuesmith.addon.engine.exchange.midi_writer import write_midi
from cuesmith.addon.engine.score.model import Bar, Marker, Metre, Note, Piece, Score, perform
from cuesmith.addon.engine.score.notation import parse_motif
from cuesmith.addon.engine.timing.tempo import TempoCurve
from cuesmith.addon.engine.timing.timecode import Timecode


def piece_of(text, bars=(), markers=(), bpm=120):
    motif = parse_motif(text, name="a")
    return Piece(Score(motif.length_beats, motif.notes, bars), TempoCurve.constant(bpm), markers)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "cue.mid"


def messages(path, kind):
    return [
        message
        for track in mido.MidiFile(path, charset="utf-8").tracks
        for message in track
        if message.type == kind
    ]


def test_a_track_for_each_voice_with_its_program(path):
    write_midi(path, piece_of("Flûte 笛 (gm:73): C5' D5>; bass: C2:h; kick snare"), title="Chase")
    assert mido.MidiFile(path).type == 1
    assert [message.name for message in messages(path, "track_name")] == [
        "Chase",
        "Flûte 笛",
        "bass",
        "drums",
    ]
    flute, bass, drums = pretty_midi.PrettyMIDI(str(path)).instruments
    assert (flute.program, bass.program, drums.is_drum, bass.is_drum) == (73, 33, True, False)
    assert [(n.start, n.end, n.pitch, n.velocity) for n in flute.notes] == [
        (0, 0.25, 72, 80),
        (0.5, 1, 74, 98),
    ]


def test_metres_short_bars_and_markers(path):
    bars = (Bar(Fraction(0), Metre(3, 4)), Bar(Fraction(3), Metre()), Bar(Fraction(11, 2), Metre()))
    write_midi(path, piece_of("C:9", bars, (Marker("door", 2.75),)))
    changes = pretty_midi.PrettyMIDI(str(path)).time_signature_changes
    assert [(c.time, c.numerator, c.denominator) for c in changes] == [(0, 3, 4), (1.5, 5, 8), (2.75, 4, 4)]
    assert read_midi(path).markers == (Marker("door", 2.75),)


def test_forty_voices_and_quarter_tones_keep_their_own_sounds(path):
    piece = piece_of(";".join(f"part{n} (gm:{n}): [C4 E4+50c] G4" for n in range(40)))
    write_midi(path, piece)
    assert sorted(note[:4] + note[5:] for note in read_midi(path).piece().score.notes) == sorted(
        note[:4] + note[5:] for note in piece.score.notes
    )


def test_a_slurred_repeated_note_is_not_cut_off_by_the_one_before(path):
    write_midi(path, piece_of("(C C)"))
    notes = pretty_midi.PrettyMIDI(str(path)).instruments[0].notes
    assert [note.end for note in notes] == pytest.approx([0.5, 1.025])


@settings(max_examples=12)
@given(
    st.lists(
        st.tuples(st.sampled_from([0, 10]) | st.floats(0, 30), st.floats(10, 400)), min_size=1, max_size=5
    )
)
def test_any_tempo_curve_is_followed_within_a_millisecond(tmp_path_factory, points):
    notes = tuple(Note(Fraction(5 * index, 7), Fraction(1, 7), 60) for index in range(60))
    piece = Piece(Score(Fraction(43), notes), TempoCurve(points))
    path = tmp_path_factory.getbasetemp() / "curve.mid"
    write_midi(path, piece)
    seconds, starts = 0, []
    for message in mido.MidiFile(path):
        seconds += message.time
        starts += [seconds] * (message.type == "note_on")
    assert starts == pytest.approx([note.start_seconds for note in perform(piece)], abs=0.0006)


@pytest.mark.parametrize(
    ("timecode", "frames", "expected"),
    [
        (Timecode(Fraction(25)), Fraction(180_055, 2), (25, 1, 0, 1, 2, 50)),
        (Timecode(Fraction(60000, 1001), drop_frame=True), Fraction(3601), (29.97, 0, 1, 0, 2, 50)),
    ],
)
def test_the_start_timecode(path, timecode, frames, expected):
    write_midi(path, piece_of("C"), start=(timecode, frames))
    (at,) = messages(path, "smpte_offset")
    assert (at.frame_rate, at.hours, at.minutes, at.seconds, at.frames, at.sub_frames) == expected


def test_a_tempo_that_midi_cannot_hold_is_refused(path):
    with pytest.raises(CuesmithError, match="tempo of 2 bpm"):
        write_midi(path, piece_of("C", bpm=2))
    assert not path.exists()
