import numpy as np
import pytest
import soundfile

from cuesmith.addon.cli import main
from cuesmith.addon.engine.picture.images import read_image
from support.sonographs import cents, lit_rows, middle, saved, strongest_hz, write_clip


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path / "line.png", lit_rows([1922]))
    (tmp_path / "text.png").write_text("no picture")


def sonograph(*arguments):
    assert main(["sonograph", *arguments, "-o", "out.wav"]) == 0
    return soundfile.read("out.wav")[0][:, 0]


def test_an_image_on_the_default_scale():
    samples = sonograph("line.png", "--seconds", "0,5")
    assert len(samples) == 24000
    assert cents(strongest_hz(samples), 660) < 0.1


@pytest.mark.parametrize(
    ("options", "seconds"),
    [
        (["--set", "interval_seconds=0.5"], 1),
        (["--method", "Summary"], 1),
        (["--method", "summary", "--seconds", "2"], 2),
    ],
)
def test_a_video_keeps_its_length_or_is_stretched(tmp_path, options, seconds):
    low = np.zeros((16, 16, 3), np.uint8)
    low[8:] = 255
    clip = write_clip(tmp_path / "clip.mp4", [low] * 12 + [low[::-1]] * 12)
    samples = sonograph(str(clip), *options, "--set", "scale=list", "--set", "scale.frequencies=A3 A4")
    assert len(samples) == 48000 * seconds
    assert [strongest_hz(middle(samples, seconds * at)) for at in (0.3, 0.7)] == pytest.approx(
        [220, 440], abs=0.1
    )


@pytest.mark.parametrize(
    ("setting", "hz"), [("scale.frequencies=A3", 220), ("scale.file=fifths.scl", 6.875 * 1.5**9 * 2)]
)
def test_a_setting_chooses_the_kind_of_scale_that_reads_it(tmp_path, setting, hz):
    (tmp_path / "fifths.scl").write_text("Fifths\n1\n3/2\n")
    formula = "row = 0" if hz == 220 else "note = 9 and harmonic = 2"
    assert (
        cents(strongest_hz(sonograph("--formula", formula, "--seconds", "0.5", "--set", setting)), hz) < 0.1
    )


def test_trajectories_need_no_more_than_the_method_or_one_of_their_settings(tmp_path):
    clip = str(write_clip(tmp_path / "clip.mp4", [np.full((16, 16, 3), 200, np.uint8)] * 12))
    assert np.abs(sonograph(clip, "--method", "trajectories")).max() > 0.05
    # Halfway up the frame, between MIDI 48 and 90.
    assert cents(strongest_hz(sonograph(clip, "--set", "trajectory1.high_pitch=90")), 440) < 1


def test_silence_is_pointed_out(capfd):
    assert not sonograph("--formula", "0", "--seconds", "0.1").any()
    assert "Nothing sounds" in capfd.readouterr().err


def test_a_formula_a_mask_and_the_filtered_image():
    sonograph("--formula", "x", "--seconds", "0.1", "--set", "Mask=line.png", "--image-out", "seen.png")
    seen = read_image("seen.png")[..., 0] / 65535
    assert seen[2335 - 1922] == pytest.approx([0.1, 0.3, 0.5, 0.7, 0.9], abs=1e-4)
    assert np.count_nonzero(seen) == 5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nowhere.png"], "does not exist"),
        (["text.png"], "Cannot read 'text.png'"),
        (["line.png", "--seconds", "0"], "at least 0.01"),
        (["line.png", "--seconds", "nan"], "must be a number"),
        (["line.png", "--seconds", "1e9"], "at most 3 hours"),
        (["line.png", "--method", "summary"], "needs a video"),
        (["line.png", "--set", "gamma"], "NAME=VALUE"),
        (["line.png", "--set", "scale.harmonic=3"], "Did you mean 'harmonics'"),
        (["line.png", "--set", "scale=scala"], "Choose a Scala file"),
        (["line.png", "--set", "harmony=cue"], "Choose the cue"),
        (["line.png", "--set", "edit=1"], "cannot be set"),
        (["line.png", "--set", "trajectory1.path=0 0 1"], "pairs of numbers"),
        (["line.png", "--image-out", "line.png"], "one of the files to read"),
    ],
)
def test_bad_input_gets_one_message_and_leaves_nothing(tmp_path, capfd, arguments, message):
    assert main(["sonograph", *arguments, "-o", "out.wav"]) == 2
    (line,) = capfd.readouterr().err.splitlines()
    assert message in line
    assert sorted(path.name for path in tmp_path.iterdir()) == ["line.png", "text.png"]
