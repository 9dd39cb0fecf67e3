"""A string section: several players on one note, each with a tuning, a vibrato and a seat of their own."""

from functools import lru_cache

import numpy as np

from ...score.pitch import pitch_to_hz
from ..fourier import irfft
from ..pan import pan_gains
from .modes import high_pass, highest_hz, low_pass, random_phases, resonances

_LOOP_SECONDS = 3.4
_TABLE_BITS = 14
_CONTROL_FRAMES = 64
_STEPS_AT_ONCE = 256  # stays in the processor's cache
_BODY = ((280, 0.35, 4), (480, 0.3, 3), (800, 0.3, -1), (1450, 0.35, -4), (2600, 0.55, 5))
# Cents out of tune, level, and pan. A firm leader keeps the fundamental from beating away to nothing.
_PLAYERS = ((0, 1.0, 0.0), (-5, 0.55, -0.7), (5, 0.55, 0.7), (-10, 0.4, 0.35), (10, 0.4, -0.35))
_LEVEL = 0.075
_HISS_LEVEL = 0.0012
_HISS_SECONDS = 2


def strings(pitch: float, force: float, frames: int, sample_rate: int) -> np.ndarray:
    loop = _section_loop(pitch, force, frames, sample_rate)
    samples = np.empty((2, frames), dtype=np.float32)
    for start in range(0, frames, len(loop)):
        samples[0, start : start + len(loop)] = loop.real[: frames - start]
        samples[1, start : start + len(loop)] = loop.imag[: frames - start]
    attack = _attack(force, sample_rate)[:frames]
    samples[:, : len(attack)] *= attack
    return samples.T


@lru_cache(maxsize=8)
def _attack(force: float, sample_rate: int) -> np.ndarray:
    """The bow bites at once, so that the note is on its hit, and the tone swells behind that."""
    seconds = np.arange(round(1.5 * sample_rate), dtype=np.float32) / sample_rate
    bite = 0.12 + 0.3 * force
    swell_seconds = 0.17 - 0.12 * force
    return 1 - bite * np.exp(-np.minimum(seconds / 0.003, 30)) - (1 - bite) * np.exp(-seconds / swell_seconds)


def loop_frames(pitch: float, sample_rate: int) -> int:
    """After its attack, which is shorter than this, the tone repeats itself at this distance."""
    return round(_loop_cycles(pitch) / pitch_to_hz(pitch) * sample_rate / _CONTROL_FRAMES) * _CONTROL_FRAMES


def _loop_cycles(pitch: float) -> int:
    return max(round(pitch_to_hz(pitch) * _LOOP_SECONDS), 1)


def _section_loop(pitch: float, force: float, frames: int, sample_rate: int) -> np.ndarray:
    """Up to `frames` of a loop in which every oscillation comes round a whole number of times.

    Left is the real part and right the imaginary one, so one look-up gives both.
    """
    random = np.random.default_rng([6, abs(round(pitch))])
    cycles, steps = _loop_cycles(pitch), loop_frames(pitch, sample_rate) // _CONTROL_FRAMES
    turn = 2 * np.pi * np.arange(min(steps, -(-frames // _CONTROL_FRAMES)) + 1) / steps
    within_step = np.arange(_CONTROL_FRAMES, dtype=np.uint32)
    loop = np.empty((len(turn) - 1, _CONTROL_FRAMES), dtype=np.complex64)
    hiss = _bow_hiss(sample_rate)
    for start in range(int(random.integers(sample_rate)) - len(hiss), loop.size, len(hiss)):
        part = loop.ravel()[max(start, 0) : start + len(hiss)]
        np.multiply(hiss[max(-start, 0) :][: len(part)], np.float32(0.3 + force), out=part)
    tables = _bowed_waves(pitch_to_hz(pitch), force, sample_rate, random)
    for (cents, level, pan), wave in zip(_PLAYERS, tables, strict=True):
        table = wave * np.complex64(level * complex(*pan_gains(pan)))
        phase = round(cycles * 2 ** (cents / 1200)) * turn / (2 * np.pi) + random.random()
        for times, depth_cents in ((random.integers(16, 22), 4 + 5 * force), (random.integers(2, 6), 1.5)):
            depth_cycles = cycles * (2 ** (depth_cents / 1200) - 1) / (2 * np.pi * times)
            phase += depth_cycles * np.sin(times * turn + random.uniform(0, 2 * np.pi))
        # A cycle is 2^32, so unsigned integers wrap the phase for nothing.
        fixed = (phase * 2**32).astype(np.int64)
        origin, speed = fixed[:-1].astype(np.uint32), (np.diff(fixed) // _CONTROL_FRAMES).astype(np.uint32)
        for start in range(0, len(loop), _STEPS_AT_ONCE):
            steps_now = slice(start, start + _STEPS_AT_ONCE)
            index = speed[steps_now, None] * within_step
            index += origin[steps_now, None]
            index >>= np.uint32(32 - _TABLE_BITS)
            loop[steps_now] += table.take(index, mode="wrap")
    return loop.ravel()


@lru_cache(maxsize=2)
def _bow_hiss(sample_rate: int) -> np.ndarray:
    """The noise of hair on string, which fills the gaps between harmonics as in a real section."""
    frames = round(_HISS_SECONDS * sample_rate)
    hz = np.fft.rfftfreq(frames, 1 / sample_rate)[1:]
    colour = resonances(hz, _BODY) * high_pass(hz, 300, 2) * low_pass(hz, 2800, 2)
    colour *= hz < highest_hz(sample_rate)
    phases = random_phases(np.random.default_rng(6), 2 * len(hz)).reshape(2, -1)
    hiss = irfft(np.pad(colour * phases, ((0, 0), (1, 0))), frames)
    return ((hiss[0] + 1j * hiss[1]) * (_HISS_LEVEL / hiss.std())).astype(np.complex64)


def _bowed_waves(root_hz: float, force: float, sample_rate: int, random: np.random.Generator) -> np.ndarray:
    """For each player, one cycle of a sawtooth as the body of that player's instrument colours it."""
    # The margin leaves room for vibrato under the highest frequency.
    number = np.arange(1, min(int(min(highest_hz(sample_rate) / 1.02, 13000) / root_hz), 160) + 1)
    hz = root_hz * number
    size = np.clip(root_hz / 260, 0.45, 1)  # low notes go to larger instruments
    bow = low_pass(hz, 2500 * size**0.6 * 2 ** (2.2 * (force - 0.55)), 1.7)
    shape = (len(_PLAYERS), len(hz))
    grain = 10 ** (random.normal(0, 3.5, shape) * np.minimum(number / 5, 1) / 20)
    amplitude = bow * resonances(hz / size, _BODY) * high_pass(hz, 130 * size, 2) * grain / number
    amplitude *= _LEVEL / np.maximum(np.linalg.norm(amplitude, axis=1, keepdims=True), 1e-9)
    amplitude[1:, :2] *= (0.45, 0.8)[: len(hz)]
    spectra = np.pad(amplitude * random_phases(random, amplitude.size).reshape(shape), ((0, 0), (1, 0)))
    return irfft(spectra.astype(np.complex64), 2**_TABLE_BITS) * np.float32(2 ** (_TABLE_BITS - 1))
