import mido
import pytest

from cuesmith.addon.cli import main
from cuesmith.addon.engine.score.notation import parse_motif


def compose(capsys, *arguments):
    status = main(["compose", *map(str, arguments)])
    return status, *capsys.readouterr()


@pytest.mark.parametrize(
    ("arguments", "number"),
    [
        (["all-interval", "--set", "size=8"], 24),
        (["Fux-First-Species"], 151),
        (["all-interval", "--set", "size=5"], 0),
    ],
)
def test_count_prints_only_the_number(capsys, arguments, number):
    assert compose(capsys, *arguments, "--count")[:2] == (0, f"{number}\n")


def test_the_midi_file_holds_what_was_printed(capsys, tmp_path):
    status, printed, _ = compose(capsys, "second-voice", "-o", tmp_path / "é duet.mid", "--bpm", "60,0")
    midi = mido.MidiFile(tmp_path / "é duet.mid")
    notes = [message.note for message in midi if message.type == "note_on" and message.velocity]
    assert status == 0 and sorted(notes) == sorted(note.pitch for note in parse_motif(printed, name="").notes)
    assert midi.length == pytest.approx(8)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_in_any_encoding(capsys, tmp_path, encoding):
    path = tmp_path / "mine.rules"
    path.write_bytes("score line(2, C4..D4)\r\nrule “pas répété”: no_repeats(music)\r\n".encode(encoding))
    assert len(set(compose(capsys, path, "--all")[1].splitlines())) == 6


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["all-intervals"], "Did you mean 'all-interval'"),
        (["missing.rules"], "does not exist"),
        (["all-interval", "--set", "sise=3"], "Did you mean 'size'"),
        (["all-interval", "--set", "size"], "NAME=VALUE"),
        (["all-interval", "--set", "size=twelve"], "The setting 'size' cannot be 'twelve'"),
        (["all-interval", "--set", "size=5"], "no solution"),
        (["all-interval", "-o", "row.wav"], ".mid"),
        (["all-interval", "--count", "-o", "row.mid"], "writes no file"),
        (["all-interval", "--time-limit", "soon"], "must be a number"),
    ],
)
def test_bad_input_gets_one_message(capsys, arguments, words):
    status, printed, message = compose(capsys, *arguments)
    assert (status, printed) == (2, "") and words in message and "Traceback" not in message
