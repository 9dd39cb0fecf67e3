import numpy as np
import pytest
import soundfile

from cuesmith.addon.cli import main
from support.tapestry import burst, noise, octave_levels_db, placed, saved, snr_db, tone


def run(*words):
    return main([str(word) for word in words])


def test_separate_writes_stems_that_sum_to_the_input(tmp_path):
    mix = noise(2, 0.01, channels=2) + tone(700, 2) + placed(burst(), [0.5, 1.25], 2)
    assert (
        run("separate", saved(tmp_path / "mix é.wav", mix), "-o", tmp_path / "a" / "b", "--rise-db", "11,5")
        == 0
    )
    stems = [
        soundfile.read(tmp_path / "a/b" / f"{name}.wav")[0] for name in ("sines", "transients", "background")
    ]
    assert np.abs(sum(stems) - mix).max() < 1e-6
    assert snr_db(tone(700, 2), stems[0]) > 25
    assert np.loadtxt(tmp_path / "a/b/onsets.txt") == pytest.approx([0.5, 1.25], abs=0.002)


@pytest.mark.parametrize(
    ("name", "rate", "channels"), [("a.flac", 8000, 1), ("a.ogg", 44_100, 2), ("a.wav", 96_000, 6)]
)
def test_extend_keeps_the_rate_the_channels_and_the_colour(tmp_path, name, rate, channels):
    path = saved(tmp_path / name, noise(1, channels=channels, rate=rate), rate)
    assert run("extend", path, "--seconds", "2,5", "-o", tmp_path / "out.wav") == 0
    made, made_rate = soundfile.read(tmp_path / "out.wav", always_2d=True)
    assert (made.shape, made_rate) == ((2.5 * rate, channels), rate)
    source = soundfile.read(path, always_2d=True)[0]
    assert np.abs(octave_levels_db(made, rate) - octave_levels_db(source, rate)).max() < 2


def test_the_seed_decides_the_take_and_clean_leaves_out_events(tmp_path):
    path = saved(tmp_path / "room.wav", noise(3, 0.01) + placed(tone(500, 0.3), [1], 3))

    def take(*options):
        assert run("extend", path, "--seconds", 5, "-o", tmp_path / "out.wav", *options) == 0
        return soundfile.read(tmp_path / "out.wav")[0]

    assert np.array_equal(take("--seed", 1), take("--seed", 1))
    assert snr_db(take("--seed", 1), take("--seed", 2)) < 3
    assert np.abs(take("--clean")).max() < 0.06 < np.abs(take()).max()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("extend gone.wav --seconds 1 -o out.wav", "does not exist"),
        ("extend empty.wav --seconds 1 -o out.wav", "is empty"),
        ("extend sines.wav --seconds -1 -o out.wav", "--seconds must be"),
        ("extend sines.wav --seconds 1e9 -o out.wav", "--seconds must be"),
        ("extend sines.wav --seconds 1 --end 0.05 -o out.wav", "at least 0.1 s"),
        ("extend sines.wav --seconds 1 -o sines.wav", "the recording itself"),
        ("extend sines.wav --seconds 1 -o out.txt", "must end in"),
        ("separate sines.wav -o .", "the recording itself"),
        ("separate sines.wav -o out --peaks 99", "from 1 to 50"),
        ("separate sines.wav -o out --start 1e308", "has no sound from"),
        ("separate sines.wav -o empty.wav", "Cannot write"),
    ],
)
def test_bad_input_gets_one_message(tmp_path, monkeypatch, capsys, line, message):
    monkeypatch.chdir(tmp_path)
    before = saved(tmp_path / "sines.wav", noise(0.3)).read_bytes()
    (tmp_path / "empty.wav").touch()
    assert run(*line.split()) == 2
    assert message in capsys.readouterr().err
    assert (tmp_path / "sines.wav").read_bytes() == before
    assert len(list(tmp_path.iterdir())) == 2


def test_samples_far_past_full_scale_are_refused(tmp_path, capsys):
    path = saved(tmp_path / "damaged.wav", noise(0.3, 1e25))
    assert run("extend", path, "--seconds", 1, "-o", tmp_path / "out.wav") == 2
    assert "over full scale" in capsys.readouterr().err
