import numpy as np
import pytest
import soundfile

from cuesmith.addon.cli import main
from cuesmith.addon.engine.audio.soundfont.installed import installed_fonts
from support.listening import cents_off, span
from support.midi_files import control, midi_bytes, note, tempo

FULL_BEND = [(3, b"\xe0\x7f\x7f")]


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tune.mid").write_bytes(
        midi_bytes(tempo(0, 60), control(0, 10, 0) + note(1, 4, 69) + FULL_BEND)
    )
    (tmp_path / "silent.mid").write_bytes(midi_bytes([]))
    (tmp_path / "endless.mid").write_bytes(midi_bytes(note(0, 90_000, 60)))
    (tmp_path / "text.mid").write_text("C4 D4")


@pytest.mark.parametrize("is_sampled", [False, True])
def test_plays_tempo_pitch_bend_and_pan(is_sampled):
    if is_sampled and not installed_fonts():
        pytest.skip("needs an installed SoundFont")
    font = ["--soundfont", installed_fonts()[0].name] if is_sampled else []
    assert main(["synth", "tune.mid", "-o", "out.wav", *font]) == 0
    samples, rate = soundfile.read("out.wav")
    left, right = samples.T
    assert rate == 48_000 and len(left) >= 5 * rate
    assert np.argmax(np.abs(left) > np.abs(left).max() / 100) / rate == pytest.approx(1, abs=0.003)
    assert abs(cents_off(span(left, 1, 2), 69)) < 10
    assert abs(cents_off(span(left, 4, 5), 71)) < 10
    assert left.std() > 2 * right.std()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("gone.mid -o out.wav", "does not exist"),
        ("text.mid -o out.wav", "not a MIDI file"),
        ("silent.mid -o out.wav", "has no notes"),
        ("endless.mid -o out.wav", "12.5 hours"),
        ("tune.mid -o out.doc", ".wav"),
        ("tune.mid -o out.wav --soundfont gone.sf2", "gone.sf2' does not exist"),
        ("tune.mid -o out.wav --soundfont text.mid", "SoundFont"),
        ("tune.mid -o out.wav --sample-rate 44", "sample rate"),
    ],
)
def test_bad_input_gives_status_2_and_one_message(tmp_path, capsys, arguments, cause):
    assert main(["synth", *arguments.split()]) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert cause in message
    assert len(list(tmp_path.iterdir())) == 4
