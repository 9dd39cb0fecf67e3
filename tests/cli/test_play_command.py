import mido
import numpy as np
import pytest
import soundfile

from cuesmith.addon.cli import main
from support.listening import onsets
from support.soundfont import write_font

ENDLESS = "define infinite is [note(C4, Q) | infinite];\ninfinite\n"


@pytest.fixture
def play(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, *options, encoding="utf-8"):
        (tmp_path / "my script.tpl").write_text(text, encoding=encoding)
        return main(["play", "my script.tpl", *options])

    return run


def key_downs(path):
    seconds, downs = 0, []
    for message in mido.MidiFile(path):
        seconds += message.time
        if message.type == "note_on" and message.velocity:
            downs.append((round(seconds, 3), message.note))
    return downs


def test_the_last_expression_plays_at_120_bpm(play):
    assert play("note(C2, W)\n[note(C4, Q) | note(D4, H) | note(E4, Q)]", "-o", "out.mid") == 0
    assert key_downs("out.mid") == [(0, 60), (0.5, 62), (1.5, 64)]


def test_seconds_end_an_endless_script(play):
    assert play(ENDLESS, "-o", "OUT.MID", "--seconds", "2,5", "--bpm", "60", encoding="utf-16") == 0
    assert key_downs("OUT.MID") == [(0, 60), (1, 60), (2, 60)]
    assert mido.MidiFile("OUT.MID").length == pytest.approx(2.5)


def test_markers_motifs_and_a_performer(play):
    options = ["--marker", "door=0.75", "--motif", "calm=C4:q", "--motif", "chase=G4:q"]
    assert play("do loop(calm) until event marker(“door”) then chase", "-o", "first.mid", *options) == 0
    assert key_downs("first.mid") == [(0, 60), (0.5, 60), (0.75, 67)]
    assert [message.text for message in mido.MidiFile("first.mid") if message.type == "marker"] == ["door"]
    assert play("define keydown(k) is note(k + 1, S)", "-o", "out.mid", "--performer", "first.mid") == 0
    assert key_downs("out.mid") == [(0, 61), (0.5, 61), (0.75, 68)]


def test_audio_has_its_clicks_on_time(play):
    assert play(ENDLESS, "-o", "out.wav", "--seconds", "2", "--instrument", "click") == 0
    samples, rate = soundfile.read("out.wav")
    assert len(samples) == 2 * rate
    assert list(onsets(samples, share=1e-3) * rate) == [0, 24000, 48000, 72000]


def test_a_soundfont_plays_plain_notes_too(play, tmp_path):
    font = write_font(tmp_path / "font.sf2")
    assert play("note(A4, Q)", "-o", "built-in.wav", "--sample-rate", "44100") == 0
    assert play("note(A4, Q)", "-o", "sampled.wav", "--sample-rate", "44100", "--soundfont", str(font)) == 0
    (built_in, _), (sampled, rate) = soundfile.read("built-in.wav"), soundfile.read("sampled.wav")
    assert rate == 44100 and np.abs(built_in[:9000] - sampled[:9000]).max() > 0.05


def test_a_wav_file_is_well_formed_and_holds_no_time_of_day(play):
    assert play("note(A4, Q)", "-o", "out.wav") == 0
    info = soundfile.info("out.wav")
    assert (info.subtype, info.channels) == ("FLOAT", 2) and "PEAK" not in info.extra_info
    assert "should be" not in info.extra_info


def test_a_script_that_plays_nothing_says_so(play, capsys):
    assert play("rest(Q)", "-o", "out.mid") == 0
    assert "plays no notes" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("loop(note(C4, 1000))", [], "--seconds"),
        ("\n  nte(C4, Q)", [], "my script.tpl, line 2, column 3"),
        ("", [], "is empty"),
        ("define keydown(k) is note(k, Q)", [], "--performer"),
        (ENDLESS, ["--seconds", "0"], "above 0"),
        (ENDLESS, ["--bpm", "fast"], "must be a number"),
        (ENDLESS, ["--marker", "door"], "NAME=SECONDS"),
        (ENDLESS, ["--performer", "none.mid"], "does not exist"),
        (ENDLESS, ["--performer", "out.mid"], "is the performer"),
        (ENDLESS, ["-o", "out.txt"], "must end in"),
        ("rest(1)", ["-o", "out.wav", "--soundfont", "my script.tpl"], "not an SF2"),
        ("rest(99999)", ["-o", "out.wav"], "3 hours"),
    ],
)
def test_bad_input_gives_one_message_and_no_file(play, capsys, tmp_path, text, options, cause):
    assert play(text, "-o", "out.mid", *options) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert cause in message
    assert [path.name for path in tmp_path.iterdir()] == ["my script.tpl"]
