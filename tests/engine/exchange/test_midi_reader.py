import csv
import random
import re
from contextlib import suppress
from fractions import Fraction

import pytest

from cuesmith.addon.engine.errors import CuesmithError, FileError, LimitError
from cuesmith.addon.engine.exchange.midi_motifs import song_excerpt
from cuesmith.addon.engine.exchange.midi_reader import parse_midi, read_midi
from cuesmith.addon.engine.score.model import Metre, perform
from support.media import shared_media
from support.midi_files import control, melody, meta, metre, midi_bytes, note, song_of, tempo

C_MAJOR = [60, 62, 64, 65, 67, 69, 71, 72]


def shared_notes(name):
    return read_midi(shared_media(f"midi/test-{name}.mid")).piece().score.notes


def spans(song, **options):
    return [note[:3] for note in song.piece(**options).score.notes]


def test_every_shared_file_gives_as_many_notes_as_its_source_states_or_says_it_has_none():
    with shared_media("SOURCES.tsv").open(encoding="utf-8") as table:
        rows = [row for row in csv.reader(table, delimiter="\t") if row[0].startswith("midi/")]
    assert len(rows) == len(list(shared_media("midi").iterdir()))
    for row in rows:
        song = read_midi(shared_media(row[0]))
        if stated := int(re.search(r"(\d+) note-ons", row[-1])[1]):
            assert sum(len(motif.notes) for motif in song_excerpt(song).motifs) == stated, row[0]
        else:
            with pytest.raises(CuesmithError, match="has no notes"):
                song_excerpt(song)


@pytest.mark.parametrize(
    "name",
    ["c-major-scale", "rpn-00-02-coarse-tuning", "running-status-metaevent", "running-status-sysex",
     "smpte-offset", "vlq-4-byte"],
)  # fmt: skip
def test_files_that_state_a_c_major_scale(name):
    assert [note[:3] for note in shared_notes(name)] == [(beat, 1, key) for beat, key in enumerate(C_MAJOR)]


def test_files_that_state_other_things():
    assert len({note.start_beats for note in shared_notes("2-tracks-type-1")}) == 8
    assert len({note.start_beats for note in shared_notes("2-tracks-type-2")}) == 16
    assert {note.instrument for note in shared_notes("all-gm-sounds")} == {f"gm:{n}" for n in range(128)}
    assert {note[2:6:3] for note in shared_notes("all-gm-percussion")} == {
        (n, "gm:128:0") for n in range(27, 88)
    }
    assert [note.velocity for note in shared_notes("note-on-velocity")] == [1, *range(16, 113, 16), 127]
    for name in ("control-00-20-bank-select", "sysex-gs-40-1x-15-drum-part-change"):
        assert [note.instrument for note in shared_notes(name)] == ["gm:128:0"] * 4 + ["gm:0"] * 4
    damper = shared_notes("control-40-damper")
    assert [note.length_beats for note in damper[:4]] == [1] * 4
    assert len({note.start_beats + note.length_beats for note in damper[4:]}) == 1


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "name",
    ["Schubert_Standchen.mid", "groove_funk_138.mid", "midnight_snow_run.mid", "mozart_aveverum.mid",
     "mozart_k265_performance.mid", "twinkle.kar"],
)  # fmt: skip
def test_real_music_starts_when_mido_says(name):
    import mido

    path, seconds, expected = shared_media(f"midi/real_{name}"), 0, []
    for message in mido.MidiFile(path):
        seconds += message.time
        if message.type == "note_on" and message.velocity:
            expected.append((message.note, message.velocity, seconds))
    ours = sorted((round(n.pitch), n.velocity, n.start_seconds) for n in read_midi(path).performance()[0])
    assert [note[:2] for note in ours] == [note[:2] for note in sorted(expected)]
    assert [note[2] for note in ours] == pytest.approx([note[2] for note in sorted(expected)], abs=1e-6)


def test_tempo_and_metre_changes():
    song = song_of(tempo(0, 60) + tempo(2, 120) + metre(0, 3, 4) + metre(3, 6, 8), melody(C_MAJOR[:5]))
    assert [note.start_seconds for note in perform(song.piece())] == [0, 1, 2, 2.5, 3]
    assert song.bars == ((0, Metre(3, 4)), (3, Metre(6, 8)))


def test_an_smpte_division_counts_clock_time():
    song = song_of(tempo(0, 60) + note(1, 1, 60), division=-25 * 256 + 40)
    assert perform(song.piece())[0][:2] == pytest.approx((0.48, 0.48))


def test_pedals_hold_notes_until_they_rise_or_the_key_is_struck_again():
    sustained = song_of(control(0, 64, 127) + melody([60, 62, 60]) + control(4, 64, 0))
    assert spans(sustained) == [(0, 2, 60), (1, 3, 62), (2, 2, 60)]
    assert spans(sustained, pedal=False) == [(0, 1, 60), (1, 1, 62), (2, 1, 60)]
    assert [event.kind for event in sustained.key_events()[:4]] == ["pedal", "down", "up", "down"]
    assert spans(song_of(melody([60, 62]) + control(0.5, 66, 127) + control(4, 66, 0))) == [
        (0, 4, 60),
        (1, 1, 62),
    ]


def test_notes_that_never_end_or_have_no_length():
    song = song_of(note(0, 9, 60)[:1] + note(1, 0, 38, channel=9) + note(2, 1, 64))
    assert spans(song) == [(0, 3, 60), (1, Fraction(1, 8), 38), (2, 1, 64)]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-8-sig"])
def test_track_names_in_any_encoding(encoding):
    song = song_of([], meta(0, 3, "Flûte\r\n".encode(encoding) + b"\0") + melody([60]))
    assert song.voices[0].name == "Flûte"


def test_wrappers_strange_chunks_and_trailing_bytes_are_passed_over():
    data = midi_bytes(melody(C_MAJOR))
    odd = b"RIFF\0\0\0\0RMIDdata\0\0\0\0" + data[:14] + b"XFIH\0\0\0\2ab" + data[14:] + b"\x1a"
    assert spans(parse_midi(odd, name="", source="")) == spans(song_of(melody(C_MAJOR)))


def test_a_file_cut_anywhere_is_refused():
    data = midi_bytes(tempo(0, 90), melody(C_MAJOR))
    for size in range(len(data)):
        with pytest.raises(FileError, match=r"'x' is (cut short|not a MIDI file)"):
            parse_midi(data[:size], name="x", source="'x'")


def test_a_few_bytes_cannot_ask_for_endless_work():
    with pytest.raises(LimitError, match="100,000 beats"):
        song_of(note(0, 500_000, 60))
    with pytest.raises(LimitError, match="100,000 bars"):
        song_of(metre(0, 1, 128) + note(0, 50_000, 60))


def test_damaged_files_are_read_or_refused_clearly():
    data = midi_bytes(tempo(0, 90) + metre(2, 3, 8), control(0, 64, 127) + melody(C_MAJOR))
    chance, read_count = random.Random(1), 0
    for _ in range(300):
        damaged = bytearray(data)
        for _ in range(2):
            damaged[chance.randrange(14, len(data))] = chance.randrange(256)
        with suppress(CuesmithError):
            read_count += bool(song_excerpt(parse_midi(bytes(damaged), name="", source="")).motifs)
    assert 30 < read_count < 270
