"""Both fast banks against a plain oscillator bank: one sine a sample and a row, in double precision."""

import numpy as np
import pytest

from cuesmith.addon.engine.sonograph.moving_bank import Modulation, MovingBank
from cuesmith.addon.engine.sonograph.scales import build_scale
from cuesmith.addon.engine.sonograph.settings import ScaleSettings
from cuesmith.addon.engine.sonograph.slew import Slew
from cuesmith.addon.engine.sonograph.steady_bank import SteadyBank
from cuesmith.addon.engine.sonograph.waveforms import build_waveform
from support.oscillators import error_db, plain_bank

RATE, STEP = 48000, 256
SINE = {1: 1.0}


def in_two_blocks(play, *controls):
    """Plays with a break after the fifth step, across which phases must carry."""
    return np.concatenate([play(*(c[..., part, :] for c in controls)) for part in (slice(6), slice(5, None))])


def random_controls(rows, steps=12, channels=2):
    rng = np.random.default_rng(1)
    return rng.random((channels, steps + 1, rows), np.float32), rng.random(rows), rng


def test_all_rows_of_the_default_scale():
    hz = build_scale(ScaleSettings()).hz
    amplitudes, phases, _ = random_controls(len(hz))
    expected = plain_bank(amplitudes, hz, phases, RATE, STEP)
    steady = in_two_blocks(SteadyBank(hz, phases, SINE, RATE, STEP).play, amplitudes)
    moving = in_two_blocks(MovingBank(phases, SINE, RATE, STEP).play, amplitudes, np.tile(hz, (13, 1)))
    assert error_db(steady, expected) < -80
    assert error_db(moving, expected) < -70


@pytest.mark.parametrize(("rate", "step"), [(8000, 32), (44100, 256), (192000, 1024)])
@pytest.mark.parametrize("share_of_nyquist", [0.0001, 0.31, 0.9999])
def test_one_row_anywhere_in_the_band(rate, step, share_of_nyquist):
    hz = np.array([share_of_nyquist * rate / 2])
    amplitudes, phases, _ = random_controls(1, steps=400)
    played = in_two_blocks(SteadyBank(hz, phases, SINE, rate, step).play, amplitudes)
    assert error_db(played, plain_bank(amplitudes, hz, phases, rate, step)) < -80


@pytest.mark.parametrize("name", ["triangle", "square", "saw", "custom"])
def test_waveforms_lose_what_passes_nyquist(name):
    waveform = build_waveform(name, "1 0 -0,5 1/4")
    hz = np.geomspace(30, 30000, 20)
    amplitudes, phases, _ = random_controls(len(hz))
    expected = plain_bank(amplitudes, hz, phases, RATE, STEP, waveform=waveform)
    assert error_db(SteadyBank(hz, phases, waveform, RATE, STEP).play(amplitudes), expected) < -80
    moving = MovingBank(phases, waveform, RATE, STEP).play(amplitudes, np.tile(hz, (13, 1)))
    assert error_db(moving, expected) < -70


@pytest.mark.parametrize("centre_hz", [7, 60, 400, 1500, 5000, 15000])
def test_wild_glides(centre_hz):
    amplitudes, phases, rng = random_controls(8)
    amplitudes[:, :6, :4] = 0  # the phase of a dark row runs on
    hz = centre_hz * rng.uniform(0.5, 1.5, (13, 8))
    played = in_two_blocks(MovingBank(phases, SINE, RATE, STEP).play, amplitudes, hz)
    assert error_db(played, plain_bank(amplitudes, hz, phases, RATE, STEP)) < -70


@pytest.mark.parametrize("shape", ["sine", "triangle"])
@pytest.mark.parametrize(
    ("carrier_hz", "ratio", "index"), [(20, 1, 9), (220, 2, 0.1), (440, 1.4, 5), (90, 9, 2)]
)
def test_frequency_modulation(carrier_hz, ratio, index, shape):
    amplitudes, phases, rng = random_controls(8)
    hz = carrier_hz * rng.uniform(0.9, 1.1, (13, 8))
    depth = index * rng.random((13, 8))
    waveform = build_waveform(shape)
    bank = MovingBank(phases, SINE, RATE, STEP, modulator_waveform=waveform)
    played = in_two_blocks(lambda a, f, d: bank.play(a, f, Modulation(f * ratio, d)), amplitudes, hz, depth)
    expected = plain_bank(amplitudes, hz, phases, RATE, STEP, modulation=(hz * ratio, depth, waveform))
    assert error_db(played, expected) < -70


def test_rise_and_fall_have_limits_of_their_own_that_carry_across_blocks():
    slew = Slew(0.4, 1.0, 0.1, from_zero=True)
    assert slew.follow(np.ones((3, 1)))[:, 0] == pytest.approx([0, 0.25, 0.5, 0.75])
    assert slew.follow(np.array([[0.8], [0.0], [0.0]]))[:, 0] == pytest.approx([0.75, 0.8, 0.7, 0.6])
