import pytest

from cuesmith.addon.engine.score.pitch import name_to_pitch, pitch_to_hz, pitch_to_name


@pytest.mark.parametrize(
    ("name", "pitch"),
    {"C4": 60, "a0": 21, "C-1": 0, "G9": 127, "F#3": 54, "bb": 70, "b": 71, "BB2": 46, "Cb4": 59, "B#3": 60,
     "C##4": 62, "bbb4": 69}.items(),
)  # fmt: skip
def test_names(name, pitch):
    assert name_to_pitch(name) == pitch


@pytest.mark.parametrize("name", ["", "H4", "C#b4", "C10", "C4\n", "C###4", "C-2", "C٤"])
def test_what_is_no_name(name):
    assert name_to_pitch(name) is None


def test_every_pitch_comes_back_from_its_name():
    assert [name_to_pitch(pitch_to_name(pitch + 0.3)) for pitch in range(128)] == list(range(128))
    assert name_to_pitch("E", default_octave=2) == 40


def test_frequencies():
    assert [pitch_to_hz(pitch) for pitch in (21, 60, 69)] == pytest.approx([27.5, 261.6256, 440])
