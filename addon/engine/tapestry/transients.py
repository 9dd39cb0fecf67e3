"""Onsets, found where an envelope follower with a sharp attack and a slow decay leaps."""

from typing import NamedTuple

import numpy as np

from .peaks import hann
from .settings import AnalysisSettings

_STEP_SECONDS = 0.001
_RISE_STEPS = 20
"""The envelope's slope is taken over this many steps, which is longer than a knock takes to peak."""
_RANGE_DB = 50.0
"""Nothing this far below the loudest moment is an event, however silent it was before."""
_SETTLED_STEPS = 20
_SETTLED_DB = 2.0
_BEFORE_STEPS = 200
_EDGE_RATIO = 2.0
_BAND_FRAME_STEPS = 4
_BAND_EDGE_BINS = (3, 6, 12, 24)
"""Octaves from 750 Hz to 6 kHz. A tick that rings at one pitch is clearest in its own."""
_CHUNK_STEPS = 2000
_DECIBELS_PER_TIME_CONSTANT = 20 / np.log(10)


class Transient(NamedTuple):
    """In samples."""

    onset: int
    end: int


def band_limited(samples: np.ndarray, sample_rate: int, low_hz: float, high_hz: float) -> np.ndarray:
    """The part of `samples` between two frequencies, with no delay."""
    if low_hz <= 0 and high_hz >= sample_rate / 2:
        return samples
    from scipy import fft

    size = fft.next_fast_len(len(samples) + sample_rate // 10, real=True)
    hz = np.maximum(fft.rfftfreq(size, 1 / sample_rate), 1e-3)
    gain = 1 / np.sqrt((1 + (low_hz / hz) ** 24) * (1 + (hz / high_hz) ** 24))
    spectrum = fft.rfft(samples, size, axis=0) * gain.astype(np.float32)[:, None]
    return fft.irfft(spectrum, size, axis=0)[: len(samples)]


def follow(level_db: np.ndarray, fall_db: float) -> np.ndarray:
    """The one-pole follower y[n] = max(x[n], y[n - 1] - fall_db). In decibels that is a running maximum."""
    ramp = fall_db * np.arange(len(level_db))
    return np.maximum.accumulate(level_db + ramp) - ramp


def _mean_of_last(power: np.ndarray, steps: int) -> np.ndarray:
    padded = np.pad(power, (steps - 1, 0), mode="edge")
    return np.convolve(padded, np.full(steps, 1 / steps), mode="valid")


def _decibels(power: np.ndarray) -> np.ndarray:
    return 10 * np.log10(power + 1e-20)


def _step_powers(samples: np.ndarray, step: int) -> np.ndarray:
    """The power in each step: of all, of the highs, where rumble hides no click, of the top, of octaves."""
    steps, lead = len(samples) // step, (_BAND_FRAME_STEPS - 1) * step
    powers = []
    for first in range(0, steps * step, _CHUNK_STEPS * step):
        chunk = samples[max(first - lead, 0) : min(first + _CHUNK_STEPS * step, steps * step)].T
        chunk = np.ascontiguousarray(chunk if first else np.pad(chunk, ((0, 0), (lead, 0)), mode="reflect"))
        highs = np.diff(chunk)
        views = (chunk[:, lead:], highs[:, lead - 1 :], np.diff(highs, 2)[:, lead - 3 :] / 4)
        broad = [np.square(view).reshape(len(chunk), -1, step).mean(axis=2).mean(axis=0) for view in views]
        powers.append(np.vstack([*broad, _octave_powers(chunk, step)]))
    return np.hstack(powers).astype(float)


def _octave_powers(sound: np.ndarray, step: int) -> np.ndarray:
    """(octaves, steps), of frames that end with each step, so that none foretells an onset."""
    size = _BAND_FRAME_STEPS * step
    bins = np.arange(_BAND_EDGE_BINS[0], _BAND_EDGE_BINS[-1])
    waves = np.exp(2j * np.pi / size * np.outer(np.arange(size), bins)) * (bins < size / 2)
    basis = (waves * hann(size)[:, None] * (2 / size)).astype(np.complex64).view(np.float32)
    frames = np.ascontiguousarray(np.lib.stride_tricks.sliding_window_view(sound, size, axis=1)[:, ::step])
    power = np.square(frames @ basis).mean(axis=0)
    return np.add.reduceat(power, 2 * (np.array(_BAND_EDGE_BINS[:-1]) - bins[0]), axis=1).T


def find_transients(
    samples: np.ndarray, sample_rate: int, settings: AnalysisSettings, *, recording: np.ndarray | None = None
) -> list[Transient]:
    """The transients of `samples`, in order and not overlapping.

    Where `samples` is what the sinusoids left of a `recording`, onsets are checked against that too.
    """
    step = max(1, round(_STEP_SECONDS * sample_rate))
    if len(samples) < step * _RISE_STEPS:
        return []
    powers = _step_powers(samples, step)
    references = powers if recording is None else _step_powers(recording, step)
    attack_steps = max(1, round(settings.attack_seconds / _STEP_SECONDS))
    fall_db = _DECIBELS_PER_TIME_CONSTANT * _STEP_SECONDS / settings.decay_seconds
    rises = []
    # The top is held against the highs, since next to nothing may be up there but the noise of a codec.
    for power, loudest in zip(powers, references.max(axis=1)[[0, 1, 1, 0, 0, 0]], strict=True):
        floor_db = _decibels(loudest) - _RANGE_DB
        level_db = np.maximum(_decibels(_mean_of_last(power, attack_steps)), floor_db)
        # The follower starts from the usual level, so a recording that opens on a hit has an onset there.
        envelope_db = follow(np.concatenate([np.full(_RISE_STEPS, np.median(level_db)), level_db]), fall_db)
        rises.append(envelope_db[_RISE_STEPS:] - envelope_db[:-_RISE_STEPS])
    rise_db = np.max(rises, axis=0)

    leaps = np.flatnonzero(np.diff((rise_db >= settings.rise_db).astype(int), prepend=0) > 0)
    onsets: list[int] = []
    for leap in leaps:
        if recording is not None and _is_edge_of_tone(references, leap):
            continue
        onset = _foot_of(references, leap)
        if not onsets or (onset - onsets[-1]) * _STEP_SECONDS >= settings.min_gap_seconds:
            onsets.append(onset)
    longest = round(settings.max_transient_seconds / _STEP_SECONDS)
    limits = [*onsets[1:], powers.shape[1]]
    return [
        Transient(onset * step, _end_of(powers, onset, min(limit, onset + longest)) * step)
        for onset, limit in zip(onsets, limits[: len(onsets)], strict=True)
    ]


def _is_edge_of_tone(powers: np.ndarray, leap: int) -> bool:
    """Sinusoids leave a puff behind where a tone stops short, or is cut by an end of the file."""
    first, last = max(leap - _RISE_STEPS, 0), leap + 2 * _RISE_STEPS
    after = powers[0, last : last + _RISE_STEPS]
    if first < _RISE_STEPS:
        return bool(powers[0, :last].max() < _EDGE_RATIO**2 * np.median(powers[0, : 10 * last]))
    before = powers[0, first - _RISE_STEPS : first]
    has_fallen = len(after) < _RISE_STEPS or _EDGE_RATIO * after.mean() < before.mean()
    return bool(has_fallen and powers[0, first:last].max() < _EDGE_RATIO * before.max())


def _foot_of(powers: np.ndarray, leap: int) -> int:
    """The step at which the rise around `leap` gets under way."""
    first = max(leap - _RISE_STEPS, 0)
    near = powers[:, first : leap + 2 * _RISE_STEPS]
    before = powers[:, max(first - 3 * _RISE_STEPS, 0) : first].max(axis=1) if first else near.min(axis=1)
    view = int(np.argmax(near.max(axis=1) / (before + 1e-20)))
    low, high = min(before[view], near[view].max()), near[view].max()
    return first + int(np.argmax(near[view] >= low + (high - low) / 20))


def _end_of(powers: np.ndarray, onset: int, limit: int) -> int:
    """The step by which the sound is back at the level that it had before `onset`."""
    before = powers[:, max(onset - _BEFORE_STEPS, 0) : onset] if onset > _SETTLED_STEPS else powers
    usual = np.minimum(before.mean(axis=1), 2 * np.median(before, axis=1)) * 10 ** (_SETTLED_DB / 10)
    recent = np.array([_mean_of_last(power[onset:limit], _SETTLED_STEPS) for power in powers])
    settled = np.flatnonzero((recent <= usual[:, None]).all(axis=0)[_SETTLED_STEPS:])
    return onset + _SETTLED_STEPS + int(settled[0]) if len(settled) else limit
