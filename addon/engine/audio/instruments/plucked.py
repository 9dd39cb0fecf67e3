"""Plucked strings: one between a guitar and a harp, and a fingered bass."""

import numpy as np

from ...score.pitch import pitch_to_hz
from ..blocks import soften_attack
from .modes import (
    high_pass,
    joined,
    low_pass,
    modes,
    random_phases,
    resonances,
    ring,
    with_power,
)

_GUITAR_BODY = ((105, 0.25, 4), (210, 0.3, 5), (410, 0.3, 3), (750, 0.4, -3), (2600, 0.7, 4))
_BASS_BODY = ((110, 0.9, 2), (320, 0.6, -1.5), (850, 0.8, 4))


def _partials(pitch: float, stiffness: float, top_hz: float) -> tuple[np.ndarray, np.ndarray]:
    root_hz = pitch_to_hz(pitch)
    number = np.arange(1, int(np.clip(top_hz / root_hz, 3, 60)) + 1)
    return number, root_hz * number * np.sqrt((1 + stiffness * number**2) / (1 + stiffness))


def pluck(pitch: float, force: float, frames: int, sample_rate: int) -> np.ndarray:
    """The string swings in two planes: one drives the body and fades soon, the other lingers."""
    random = np.random.default_rng([4, abs(round(pitch))])
    number, hz = _partials(pitch, 3e-5, 12000)
    count = len(hz)
    finger_hz = 1700 * (hz[0] / 220) ** 0.3 * 2 ** (2.8 * (force - 0.55))
    shape = np.sin(np.pi * number * random.uniform(0.15, 0.19)) / number**1.25
    amplitude = shape * low_pass(hz, finger_hz, 1.6) * resonances(hz, _GUITAR_BODY) * high_pass(hz, 80, 2)
    amplitude = amplitude * np.exp(1j * random.normal(0, 0.9, count))
    loss = (hz[0] / 110) ** 0.55 / 7 + (hz / 1700) ** 1.45 / 2.8
    pan = random.normal(0, 0.18, (2, count)) * np.minimum(hz / 700, 1)
    string = joined(
        modes(hz, 0.55 / loss * random.uniform(0.8, 1.2, count), amplitude, pan[0]),
        modes(hz * 2 ** (0.9 / 1200), 1.2 / loss, 0.4 * amplitude, pan[1]),
    )
    thump = modes((102, 198, 255, 405, 560), (0.22, 0.16, 0.1, 0.08, 0.06), (1, -0.9, 0.5, 0.4, -0.25))
    nail_hz = random.uniform(1200, 7500, 24)
    nail_amplitude = low_pass(nail_hz, finger_hz, 1) * random_phases(random, 24)
    nail = modes(nail_hz, 0.022, nail_amplitude, random.uniform(-0.4, 0.4, 24))
    body = joined(
        with_power(string, 0.075, seconds=0.2),
        with_power(thump, 0.011, seconds=0.06),
        with_power(nail, 0.016 * force, seconds=0.01),
    )
    return soften_attack(ring(body, frames, sample_rate), 0.0015 - 0.0008 * force, sample_rate)


def bass(pitch: float, force: float, frames: int, sample_rate: int) -> np.ndarray:
    """In the centre, and with enough second and third harmonic to carry on small speakers."""
    random = np.random.default_rng([5, abs(round(pitch))])
    number, hz = _partials(pitch, 6e-5, 5000)
    finger_hz = 560 * (hz[0] / 55) ** 0.35 * 2 ** (2.8 * (force - 0.55))
    pickup = np.abs(np.sin(np.pi * number * 0.135)) + 0.12
    shape = (np.sin(np.pi * number * 0.23) + 0.08) * pickup / number**1.55
    amplitude = shape * low_pass(hz, finger_hz, 1.8) * resonances(hz, _BASS_BODY) * high_pass(hz, 30, 2)
    loss = (hz[0] / 55) ** 0.4 / 9 + (hz / 1000) ** 1.5 / 2.6
    string = joined(modes(hz, 1 / loss, amplitude), modes(hz, 0.09 / loss, 0.45 * amplitude))
    snap_hz = random.uniform(500, 3200, 14)
    snap = modes(snap_hz, 0.03, low_pass(snap_hz, 2 * finger_hz, 1) * random_phases(random, 14))
    body = joined(with_power(string, 0.11), with_power(snap, 0.02 * force, seconds=0.012))
    return soften_attack(ring(body, frames, sample_rate), 0.002 - 0.001 * force, sample_rate)
