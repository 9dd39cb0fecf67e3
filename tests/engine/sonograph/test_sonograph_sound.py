"""From a picture to samples, measured with plain Fourier sums."""

import numpy as np
import pytest
from scipy.special import jv

from cuesmith.addon.engine.sonograph.job import FIXED_ROW_DB, render
from support.oscillators import error_db, plain_bank
from support.sonographs import RATE, cents, job_of, level_at, lit_rows, middle, saved, strongest_hz

WHITE = {"formula": "1"}
ROW_LEVEL = 10 ** (FIXED_ROW_DB / 20)


def sound(seconds=1, rate=RATE, **source):
    return np.concatenate(list(render(job_of(seconds, rate, **source))))


def tones(frequencies):
    return {"kind": "list", "frequencies": frequencies}


def level_of(samples):
    return np.sqrt(2 * np.mean(samples**2)) / ROW_LEVEL


@pytest.mark.parametrize("row", [0, 1, 31, 32, 500, 1153, 2304, 2335])
def test_one_row_sounds_at_the_formulas_frequency(tmp_path, row):
    samples = sound(2, picture=saved(tmp_path / "row.png", lit_rows([row])))[:, 0]
    assert cents(strongest_hz(samples), 6.875 * 2 ** (row // 32 / 12) * (1 + row % 32)) < 0.01


def test_a_thick_line_beats_only_on_the_logarithmic_scale(tmp_path):
    def swing_db(rows, height, scale):
        samples = sound(4, picture=saved(tmp_path / "line.png", lit_rows(rows, height=height)), scale=scale)
        power = np.mean(samples[RATE // 2 : -RATE // 2, 0].reshape(-1, RATE // 20) ** 2, axis=1)
        return 10 * np.log10(power.max() / power.min())

    # Both lines are five rows thick and start on A3. The second scale has 192 rows an octave.
    assert swing_db(range(1920, 1925), 2336, {}) < 0.01
    assert swing_db(range(576, 581), 1729, {"kind": "logarithmic", "rows": 1729}) > 6


def test_the_whole_path_equals_a_plain_oscillator_bank(tmp_path):
    pixels = np.random.default_rng(2).integers(0, 2**16, (2336, 15), np.uint16)
    picture = saved(tmp_path / "noise.png", pixels)
    samples = sound(0.08, picture=picture, rise_seconds=0, fall_seconds=0, auto_level=False)
    amplitudes = np.vstack([np.zeros(2336), pixels[::-1].T / 65535])[None] * ROW_LEVEL
    row = np.arange(2336)
    hz = 6.875 * 2 ** (row // 32 / 12) * (1 + row % 32)
    ranks = np.unique(hz.round(6), return_inverse=True)[1]
    expected = plain_bank(amplitudes, hz, np.random.default_rng(0).random(2336)[ranks], RATE, 256)
    assert error_db(samples[:-256, :1], expected[:-256]) < -80


def test_rows_of_one_frequency_add_up():
    # 220 Hz is the first harmonic of A3, the second of A2 and the fourth of A1.
    samples = sound(picture={"formula": "row in [1920, 1537, 1155]"}, auto_level=False)[:, 0]
    assert level_at(middle(samples, 0.5), 220) / ROW_LEVEL == pytest.approx(3, abs=0.01)


@pytest.mark.parametrize("formula", ["1", "row = 1920", "(row = 1920) / 100"])
def test_the_automatic_level_evens_out_bright_and_faint_pictures(formula):
    samples = sound(picture={"formula": formula})
    assert 10 * np.log10(np.mean(samples**2)) == pytest.approx(-18, abs=0.5)


def test_a_white_picture_fits_without_the_automatic_level():
    assert 0.4 < np.abs(sound(3, picture=WHITE, auto_level=False)).max() < 1


def test_rows_above_nyquist_are_silent():
    assert not sound(rate=8000, picture=WHITE, scale=tones("4000 5000 12000")).any()
    gliding = sound(rate=8000, picture=WHITE, scale=tones("3000"), glide="time", second_scale=tones("5000"))
    assert gliding[:3900].any()
    assert not gliding[4100:].any()


@pytest.mark.parametrize("rate", [8000, 44100, 192000])
def test_length_level_and_quiet_ends(rate):
    for picture in (WHITE, {"formula": "row = 1500"}):
        samples = sound(0.5, rate, picture=picture)
        assert samples.shape == (rate // 2, 2)
        assert np.abs(samples).max() < 0.71
        assert 20 * np.log10(samples.std()) == pytest.approx(-18.2, abs=0.3)
        assert np.abs(samples[[0, -1]]).max() < 1e-4


def test_a_glide_along_time_is_linear_in_hertz():
    samples = sound(2, picture=WHITE, scale=tones("400"), glide="time", second_scale=tones("600"))[:, 0]
    assert [strongest_hz(middle(samples, at)) for at in (0.5, 1.5)] == pytest.approx([450, 550], abs=0.05)


@pytest.mark.parametrize(
    ("first", "second", "control"), [("400", "800", "x in 1/3..2/3"), ("800", "400", "x not in 1/3..2/3")]
)
def test_a_control_image_rises_and_falls_in_pitch_at_its_own_limits(first, second, control):
    glide = {"glide": "image", "second_scale": tones(second), "frequency_control": {"formula": control}}
    limits = {"pitch_rise_seconds": 0.8, "pitch_fall_seconds": 0.2}
    samples = sound(3, picture=WHITE, scale=tones(first), **glide, **limits)[:, 0]
    heard = [strongest_hz(middle(samples, at, 0.05)) for at in (0.5, 1.4, 1.9, 2.1, 2.5)]
    assert heard == pytest.approx([400, 600, 800, 600, 400], abs=6)


def test_attack_and_release():
    limits = {"rise_seconds": 0.4, "fall_seconds": 1.0, "auto_level": False}
    samples = sound(2, picture={"formula": "t < 1"}, scale=tones("1000"), **limits)[:, 0]
    levels = [level_of(middle(samples, at, 0.01)) for at in (0.2, 0.8, 1.25)]
    assert levels == pytest.approx([0.5, 1, 0.75], abs=0.01)


def test_sidebands_follow_bessel_with_an_index_a_row():
    modulation = {
        "modulator": {"formula": "0.5"},
        "fm_indices": "2 6",
        "fm_own_scale": True,
        "fm_scale": tones("100 170"),
    }
    samples = sound(picture=WHITE, scale=tones("2000 9000"), auto_level=False, **modulation)[:, 0]
    for carrier_hz, modulator_hz, index in ((2000, 100, 1), (9000, 170, 3)):
        levels = [level_at(middle(samples, 0.5), carrier_hz + k * modulator_hz) / ROW_LEVEL for k in range(5)]
        assert levels == pytest.approx(np.abs(jv(range(5), index)), abs=1e-3)


def test_the_modulator_glides_between_its_own_scales():
    modulation = {"modulator": WHITE, "fm_indices": "1", "fm_own_scale": True, "fm_scale": tones("100")}
    glide = {
        "fm_glide": "image",
        "fm_second_scale": tones("300"),
        "fm_frequency_control": {"formula": "0.75"},
    }
    samples = sound(picture=WHITE, scale=tones("2000"), auto_level=False, **modulation, **glide)[:, 0]
    assert level_at(middle(samples, 0.5), 2250) / ROW_LEVEL == pytest.approx(jv(1, 1), abs=1e-3)


def test_another_waveform():
    samples = middle(sound(picture=WHITE, scale=tones("300"), waveform="square")[:, 0], 0.5)
    levels = np.array([level_at(samples, 300 * number) for number in (1, 2, 3, 5)])
    assert levels / levels[0] == pytest.approx([1, 0, 1 / 3, 1 / 5], abs=1e-3)


def test_red_is_left_and_blue_is_right(tmp_path):
    pixels = np.array([[[0, 0, 255]], [[200, 200, 200]], [[255, 0, 0]]], np.uint8)
    samples = sound(picture=saved(tmp_path / "c.png", pixels), scale=tones("300 500 700"), stereo="colour")
    left, right = (
        np.array([level_at(middle(side, 0.5), hz) for hz in (700, 500, 300)]) for side in samples.T
    )
    assert left**2 / (left**2 + right**2) == pytest.approx([1, 0.5, 0], abs=1e-3)


def test_a_pan_image_moves_at_its_own_limits():
    pan = {
        "stereo": "image",
        "pan": {"formula": "t in 1..2"},
        "pan_right_seconds": 0.8,
        "pan_left_seconds": 0.2,
    }
    samples = sound(3, picture=WHITE, scale=tones("1000"), auto_level=False, **pan)
    left, right = np.array(
        [[level_of(side) for side in middle(samples, at, 0.01).T] for at in (0.5, 1.2, 1.9, 2.1)]
    ).T
    assert np.arctan2(right, left) * 2 / np.pi == pytest.approx([0, 0.25, 1, 0.5], abs=0.02)
    assert left**2 + right**2 == pytest.approx([2] * 4, abs=0.01)


def test_pulses_start_on_the_beats_of_a_changing_tempo():
    pulses = {
        "pulse": "beats",
        "pulses_per_beat": 1,
        "pulse_decay_seconds": 0.1,
        "tempo": [[0, 60], [4, 180]],
    }
    samples = sound(4, picture=WHITE, scale=tones("2000"), rise_seconds=0, **pulses)[:, 0]
    loud = np.flatnonzero(np.abs(samples) > 0.2 * samples.max())
    onsets = loud[np.diff(loud, prepend=-RATE) > 2400] / RATE
    # Beats are t + t² / 4.
    assert onsets == pytest.approx(2 * np.sqrt(1 + np.arange(8)) - 2, abs=0.004)


def test_the_seed_alone_decides_the_samples():
    first, again, other = (
        np.concatenate(list(render(job_of(0.1, picture=WHITE) | {"seed": seed}))) for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.allclose(first, other)
