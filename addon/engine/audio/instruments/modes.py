"""Modal synthesis: a struck or plucked body is a sum of decaying sinusoids."""

import math
from typing import NamedTuple

import numpy as np

from ..blocks import SIXTY_DECIBELS
from ..pan import pan_gains

_HIGHEST_HZ = 18000.0
_ROW_FRAMES = 256
_ROWS_AT_ONCE = 64
_INAUDIBLE = 1e-6


class Modes(NamedTuple):
    hz: np.ndarray
    decay_seconds: np.ndarray
    """The time each takes to fall by 60 dB."""
    amplitude: np.ndarray
    """Complex, so it holds the phase too: a real amplitude starts as a sine, from zero."""
    pan: np.ndarray


def modes(hz: object, decay_seconds: object, amplitude: object, pan: object = 0.0) -> Modes:
    """`Modes` from numbers or sequences of them."""
    columns = [np.atleast_1d(np.asarray(column)) for column in (hz, decay_seconds, amplitude, pan)]
    return Modes(*np.broadcast_arrays(*columns))


def joined(*groups: Modes) -> Modes:
    return Modes(*(np.concatenate(columns) for columns in zip(*groups, strict=True)))


def highest_hz(sample_rate: int) -> float:
    """Nothing is made above this frequency, so nothing aliases."""
    return min(_HIGHEST_HZ, 0.45 * sample_rate)


def random_phases(random: np.random.Generator, count: int) -> np.ndarray:
    return np.exp(2j * np.pi * random.random(count))


def low_pass(hz: np.ndarray, corner_hz: float, order: float) -> np.ndarray:
    """The gain of a filter that falls by 6 dB an octave for each order."""
    return 1 / np.sqrt(1 + (hz / corner_hz) ** (2 * order))


def high_pass(hz: np.ndarray, corner_hz: float, order: float) -> np.ndarray:
    return (hz / corner_hz) ** order * low_pass(hz, corner_hz, order)


def resonances(hz: np.ndarray, peaks: tuple[tuple[float, float, float], ...]) -> np.ndarray:
    """The gain of a body with `peaks` of (Hz, width in octaves, dB)."""
    decibels = sum(gain * np.exp(-((np.log2(hz / centre) / width) ** 2)) for centre, width, gain in peaks)
    return 10 ** (np.asarray(decibels) / 20)


def ring(body: Modes, frames: int, sample_rate: int) -> np.ndarray:
    """The first `frames` of the sound of `body`: stereo, or mono where every mode is in the centre.

    With z a mode's step from one sample to the next, sample 256 r + c is the sum of a z^(256 r) z^c over
    the modes. That is a matrix product, which runs a hundred times faster than a sine for each sample.
    """
    hz, decay_seconds, amplitude, pan = (column[body.hz < highest_hz(sample_rate)] for column in body)
    step = (2j * np.pi * hz - SIXTY_DECIBELS / decay_seconds) / sample_rate
    columns = _powers(step, _ROW_FRAMES)
    # Im(x y) = Re(x) Im(y) + Im(x) Re(y), and a complex array seen as floats alternates Re and Im.
    basis = np.empty((len(step), 2, _ROW_FRAMES), dtype=np.float32)
    basis[:, 0], basis[:, 1] = columns.imag.T, columns.real.T
    rows = _powers(step * _ROW_FRAMES, _ROWS_AT_ONCE)
    gains = pan_gains(pan) if pan.any() else np.ones((1, 1))
    state = amplitude * gains
    samples = np.empty((len(state), -(-frames // _ROW_FRAMES), _ROW_FRAMES), dtype=np.float32)
    for start in range(0, samples.shape[1], _ROWS_AT_ONCE):
        span = samples[:, start : start + _ROWS_AT_ONCE]
        alive = np.abs(state).max(axis=0) > _INAUDIBLE
        if not alive.all():
            # Unlike indexing, `compress` keeps the rows in order in memory, which the products need.
            state, rows = state.compress(alive, axis=1), rows.compress(alive, axis=1)
            step, basis = step[alive], basis[alive]
        weights = np.multiply(state[:, None].astype(np.complex64), rows[: span.shape[1]], order="C")
        np.matmul(weights.view(np.float32), basis.reshape(-1, _ROW_FRAMES), out=span)
        state = state * np.exp(step * (_ROW_FRAMES * _ROWS_AT_ONCE))
    return samples.reshape(len(samples), -1)[:, :frames].T


def _powers(step: np.ndarray, count: int) -> np.ndarray:
    """exp(step * n) in row n. `count` is a square, so each is the product of two from short tables."""
    side = math.isqrt(count)
    tables = np.empty((2, side, len(step)), dtype=complex)
    tables[:, 0], tables[:, 1:] = 1, np.exp([[step * side], [step]])
    np.cumprod(tables, axis=1, out=tables)
    # What is too small to hear becomes zero, as denormal floats are slow.
    coarse, fine = np.where(np.abs(tables) > _INAUDIBLE, tables, 0).astype(np.complex64)
    return (coarse[:, None] * fine).reshape(count, len(step))


def with_power(body: Modes, level: float, *, seconds: float = 0.3) -> Modes:
    """`body`, scaled so that its first `seconds` have about the RMS `level`. This evens out a keyboard."""
    fall = 2 * SIXTY_DECIBELS * seconds / body.decay_seconds
    power = np.sum(np.abs(body.amplitude) ** 2 / 2 * -np.expm1(-fall) / fall)
    return body._replace(amplitude=body.amplitude * (level / math.sqrt(power)))
