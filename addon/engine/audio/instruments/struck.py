"""Struck bars and bells, and the click."""

import numpy as np

from ...score.pitch import pitch_to_hz
from ..blocks import soften_attack
from .modes import highest_hz, joined, low_pass, modes, random_phases, ring, with_power

CLICK_SECONDS = 0.028

# Ratio to the named pitch, amplitude, and share of the decay time.
_BAR = np.array([(1, 1, 1), (3.99, 0.62, 0.24), (9.92, 0.34, 0.09), (17.3, 0.14, 0.05), (24.4, 0.07, 0.03)])
# A bell's minor third would fight major chords, so it is kept faint and short.
_BELL = np.array(
    [
        (0.5, 0.1, 1.1),
        (1.0, 1.0, 1.0),
        (2.0, 0.62, 0.7),
        (2.39, 0.13, 0.3),
        (3.005, 0.42, 0.46),
        (4.02, 0.3, 0.36),
        (5.38, 0.27, 0.22),
        (6.71, 0.17, 0.16),
        (8.17, 0.16, 0.12),
        (9.86, 0.09, 0.09),
        (11.7, 0.08, 0.06),
        (13.9, 0.05, 0.045),
        (16.4, 0.04, 0.03),
    ]
)


def mallets(pitch: float, force: float, frames: int, sample_rate: int) -> np.ndarray:
    """A marimba: a bar tuned to 1, 4 and 10, over a tube that swells its lowest mode."""
    random = np.random.default_rng([2, abs(round(pitch))])
    root_hz = pitch_to_hz(pitch)
    decay_seconds = float(np.clip(1.9 * (262 / root_hz) ** 0.62, 0.3, 3.6))
    mallet_hz = 1250 * (root_hz / 262) ** 0.45 * 2 ** (2.6 * (force - 0.55))
    place = np.clip((pitch - 66) / 80, -0.3, 0.3)
    ratio, amplitude, share = _BAR.T
    hz = root_hz * ratio
    bar = modes(hz, decay_seconds * share, amplitude * low_pass(hz, mallet_hz, 1.7), place)
    tube = modes(root_hz, 22 / root_hz, -0.45 * bar.amplitude[0], place)
    thud_hz = np.geomspace(180, 5200, 24) * random.uniform(0.93, 1.07, 24)
    thud_amplitude = low_pass(thud_hz, mallet_hz, 1.5) * random_phases(random, 24)
    thud = modes(thud_hz, 0.05 * (400 / thud_hz) ** 0.4, thud_amplitude, random.normal(place, 0.25, 24))
    body = joined(with_power(joined(bar, tube), 0.13, seconds=0.15), with_power(thud, 0.02, seconds=0.02))
    return soften_attack(ring(body, frames, sample_rate), 0.0016 - 0.001 * force, sample_rate)


def bell(pitch: float, force: float, frames: int, sample_rate: int) -> np.ndarray:
    """A tuned bell. No bell is quite round, so each mode is a pair that beats."""
    random = np.random.default_rng([3, abs(round(pitch))])
    root_hz = pitch_to_hz(pitch)
    ratio, amplitude, share = _BELL.T
    hz, count = root_hz * ratio, len(ratio)
    decay_seconds = float(np.clip(6.5 * (523 / root_hz) ** 0.5, 1.5, 8)) * share
    clapper_hz = 2400 * (root_hz / 523) ** 0.5 * 2 ** (2.6 * (force - 0.55))
    amplitude = amplitude * low_pass(hz, clapper_hz, 1.5) * random.choice((-1, 1), count)
    beat_hz = random.uniform(0.5, 1.1, count) * np.sqrt(ratio) * min(root_hz / 400, 1)
    pan = random.uniform(0.1, 0.4, count) * random.choice((-1, 1), count) * np.minimum(ratio / 3, 1)
    pairs = joined(
        modes(hz, decay_seconds, amplitude, pan),
        modes(hz + beat_hz, 0.85 * decay_seconds, 0.3 * amplitude, -2 * pan),
    )
    clang_hz = random.uniform(1500, 9000, 20)
    clang_amplitude = low_pass(clang_hz, clapper_hz, 1) * random_phases(random, 20)
    clang = modes(clang_hz, 0.07, clang_amplitude, random.uniform(-0.5, 0.5, 20))
    body = joined(with_power(pairs, 0.062), with_power(clang, 0.02 * force, seconds=0.02))
    return soften_attack(ring(body, frames, sample_rate), 0.0006, sample_rate)


def click(pitch: float, force: float, frames: int, sample_rate: int) -> np.ndarray:
    """A tick two octaves above its note, loudest on its very first sample."""
    hz = float(np.clip(4 * pitch_to_hz(pitch), 400, min(4200, highest_hz(sample_rate) * 0.9)))
    body = modes((hz, 2.7 * hz), (0.026, 0.01), (0.75j, 0.25j * force))
    return ring(body, frames, sample_rate)
