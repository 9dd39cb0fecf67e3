from fractions import Fraction as F
from xml.etree import ElementTree

import music21
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from cuesmith.addon.engine.exchange.midi_reader import read_midi
from cuesmith.addon.engine.exchange.musicxml.layout import lay_out
from cuesmith.addon.engine.exchange.musicxml.writer import write_musicxml
from cuesmith.addon.engine.score.model import Bar, Marker, Metre, Note, Piece, Score, even_bars
from cuesmith.addon.engine.score.notation import parse_motif
from cuesmith.addon.engine.timing.tempo import TempoCurve
from support.media import shared_media

STEADY = TempoCurve.constant(120)


def piece_of(text):
    motif = parse_motif(text, name="a")
    return Piece(Score(motif.length_beats, motif.notes, even_bars(motif.length_beats, motif.metre)), STEADY)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("notation") / "cue.musicxml"


def read(path):
    return music21.converter.parse(path, forceSource=True, storePickle=False)


def notes_read(path):
    """(start, length, pitch) as music21 has them, with ties joined."""
    notes = []
    for part in read(path).parts:
        tied = {}
        for event in part.flatten().notes:
            start, length = F(event.offset), F(event.quarterLength)
            for head in getattr(event, "notes", [event]):
                tie = head.tie.type if head.tie else ""
                if tie in ("stop", "continue"):
                    note = tied[start, head.pitch.ps].pop()
                    note[1] += length
                else:
                    notes.append(note := [start, length, head.pitch.ps])
                if tie in ("start", "continue"):
                    tied.setdefault((start + length, head.pitch.ps), []).append(note)
    return sorted(map(tuple, notes))


def written(path, piece):
    write_musicxml(path, piece)
    return ElementTree.parse(path).getroot()


@pytest.mark.parametrize(
    "text",
    [
        "C4:q E4:e r:e [C4 E4 G4]:h~ | [C4 E4 G4]:e F#4:q. Bb3:s C5:e. C4+50c:q",
        "3(C:q D E) 5(C:s D E F G) 7(C:t*7) r:e | 3(C:e D 3(E:s F G)) 3(r:e C~ C~) C:h~ | C:x r:x. C:2",
        "6/8 C:q D:e E:q. | 2(C:e D) r:e E:q~ | E:h.; bass: C2:q C2 C2",
        "7/8 C:3.5 | C:q. D:h",
        "[C2 C6]:w; E4:h F4; r:q G4:h.; r:e A4:w; r:s B4:w; r:h. D5:w; r:q. E5:w",
        "length 1 C4:20",
    ],
)
def test_music21_reads_the_same_notes(path, text):
    piece = piece_of(text)
    assert write_musicxml(path, piece) == 0
    assert notes_read(path) == sorted(note[:3] for note in piece.score.notes)


@st.composite
def scores(draw):
    metres = draw(
        st.lists(
            st.sampled_from([(4, 4), (3, 4), (6, 8), (5, 8), (2, 2), (12, 8), (7, 16)]),
            min_size=1,
            max_size=3,
        )
    )
    bars, times, start = [], [], F(0)
    for metre in map(Metre._make, metres):
        bars.append(Bar(start, metre))
        for beat in range(-(-metre.bar_beats // 1)):
            count = draw(st.sampled_from([1, 2, 3, 4, 5, 6, 7, 8, 12]))
            times += [
                start + beat + F(step, count)
                for step in range(count)
                if beat + F(step, count) < metre.bar_beats
            ]
        start += metre.bar_beats
    span = st.lists(st.sampled_from([*times, start]), min_size=2, max_size=2, unique=True).map(sorted)
    spans = draw(
        st.lists(
            st.tuples(span, st.integers(24, 60)), min_size=1, max_size=10, unique_by=lambda pair: pair[1]
        )
    )
    notes = [Note(a, b - a, pitch) for (a, b), pitch in spans]
    notes += [Note(b, start - b, pitch + 40) for (_, b), pitch in spans if b < start]
    return Score(start, tuple(sorted(notes)), tuple(bars))


@settings(max_examples=30, phases=[Phase.generate])
@given(scores())
def test_any_writable_rhythm_comes_back_exactly(path, score):
    assert write_musicxml(path, Piece(score, STEADY)) == 0
    assert notes_read(path) == sorted(note[:3] for note in score.notes)


def test_a_performance_is_rounded_to_readable_rhythms_and_says_so(path):
    piece = read_midi(shared_media("midi/real_mozart_k265_performance.mid")).piece()
    assert write_musicxml(path, piece) > 200
    rounded = sorted(note[:3] for part in lay_out(piece.score).parts for note in part.notes)
    assert notes_read(path) == rounded
    ours = sorted((note.pitch, note.start_beats) for note in piece.score.notes)
    for (pitch, start), (read_pitch, read_start) in zip(
        ours, sorted((n[2], n[0]) for n in rounded), strict=True
    ):
        assert pitch == read_pitch and abs(start - read_start) <= F(1, 6)


def test_a_sequencer_s_shortened_notes_make_no_tuplets_and_move_no_starts(path):
    assert write_musicxml(path, piece_of("C:4/5 r:1/5 D:1/7 E:1/10")) == 2
    assert notes_read(path) == [(0, F(3, 4), 60), (1, F(1, 7), 62), (F(8, 7), F(1, 7), 64)]


def test_a_bar_cut_short_inside_a_triplet_is_filled_up(path):
    notes = (Note(F(0), F(2, 3), 60), Note(F(2, 3), F(1), 62))
    write_musicxml(path, Piece(Score(F(5, 3), notes, (Bar(F(0), Metre()), Bar(F(2, 3), Metre()))), STEADY))
    assert notes_read(path) == [(0, F(3, 4), 60), (F(3, 4), 1, 62)]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("C:q C:h C:q", "quarter half quarter"),
        ("C:q. C:q. C:q", "quarter. eighth quarter quarter"),
        ("r:h. C:q", "half quarter quarter"),
        ("6/8 C:q C:q C:q", "quarter eighth eighth quarter"),
        ("3(C:q D E) C:h", "quarter quarter quarter half"),
        ("5/4 C:5", "half half."),
    ],
)
def test_note_values_show_the_metre(path, text, values):
    notes = written(path, piece_of(text)).iter("note")
    assert " ".join(note.findtext("type") + "." * len(note.findall("dot")) for note in notes) == values


def test_the_key_is_found_and_pitches_are_spelled_in_it(path):
    root = written(path, piece_of("Eb4:e F G Ab Bb C5 D Eb | Ab4:q Ab A:e A Ab:q"))
    assert root.findtext(".//fifths") == "-3"
    assert "".join(step.text for step in root.iter("step")) == "EFGABCDEAAAAA"
    assert [sign.text for sign in root.iter("accidental")] == ["natural", "flat"]


def test_names_marks_tempo_and_hits(tmp_path):
    piece = piece_of('"A <&> \\u{1}é" (gm:40): p C\' D> f (E F) | G:w*4; kick:w snare')
    piece = piece._replace(tempo=TempoCurve([(2, 120), (8, 60)]), markers=(Marker("door", 0.5),))
    write_musicxml(tmp_path / "cue.mxl", piece, title="Chase")
    score = read(tmp_path / "cue.mxl")
    tune, drums = (part.flatten() for part in score.parts)
    assert (score.metadata.bestTitle, score.parts[0].partName) == ("Chase", "A <&>  é")
    assert score.parts[0].getInstrument().midiProgram == 40
    assert [(mark.offset, mark.value) for mark in tune["Dynamic"]] == [(0, "p"), (2, "f")]
    assert [mark.name for note in tune.notes for mark in note.articulations] == ["staccato", "accent"]
    assert [note.name for note in score["Slur"].first()] == ["E", "F"]
    assert [(words.offset, words.content) for words in tune["TextExpression"] if words.content] == [
        (1, "door"),
        (4, "rit."),
    ]
    assert [note.displayName for note in drums.notes] == ["F4", "C5"]


def test_drums_keep_their_keys_and_bars_keep_their_clock_time(path):
    tempo = TempoCurve([(0, 120), (9, 60)])
    root = written(path, piece_of("kick:w snare hat")._replace(tempo=tempo))
    keys = {
        sound.get("id"): int(sound.findtext("midi-unpitched")) - 1 for sound in root.iter("midi-instrument")
    }
    assert [keys[sound.get("id")] for sound in root.iter("instrument")] == [36, 38, 42]
    seconds = sum(4 * 60 / float(sound.get("tempo")) for sound in root.iter("sound"))
    assert seconds == pytest.approx(tempo.beats_to_seconds(12), abs=1e-4)


def test_silence_is_a_staff_of_rests(path):
    write_musicxml(path, piece_of("r:w*2"))
    assert read(path).highestTime == 8
