"""Changes a recording's timing and keeps its pitch.

The recording is cut at its attacks, and each attack is put exactly where it belongs. Between attacks it is
copied as it is, with a short piece repeated or skipped whenever it has drifted too far, at the place where
the waveform matches best (after Verhelst and Roelands, "An overlap-add technique based on waveform
similarity"). So drums stay sharp, and at its own tempo a recording comes back unchanged.
"""

from itertools import pairwise

import numpy as np

from .blocks import cross_fade

_HOP_SECONDS = 0.002
_RISE_DB = 7.0
_FLOOR_DB = -45.0
_MIN_GAP_SECONDS = 0.06
_ATTACK_SECONDS = 0.025
_LEAD_SECONDS = 0.004
_SPLICE_SECONDS = 0.024
_DRIFT_SECONDS = 0.014


def find_attacks(samples: np.ndarray, sample_rate: int) -> list[int]:
    """The frames at which the sound, or its treble, jumps in level."""
    hop = round(_HOP_SECONDS * sample_rate)
    mono = samples.mean(axis=1)[: len(samples) // hop * hop]
    if len(mono) < 32 * hop:
        return []
    rises = []
    for band in (mono, np.diff(mono, prepend=mono[0])):
        power = np.mean(band.reshape(-1, hop) ** 2, axis=1)
        power += power.max() * 10 ** (_FLOOR_DB / 10) + 1e-12
        # Against the loudest of the last 30 ms, so that the cycles of a low note are no attacks.
        windows = np.lib.stride_tricks.sliding_window_view(np.pad(power, (15, 2), mode="edge"), 18)
        rises.append(10 * np.log10(windows[:, 15:].max(axis=1) / windows[:, :15].max(axis=1)))
    attacks = [0]
    gap = round(_MIN_GAP_SECONDS * sample_rate)
    for index in np.flatnonzero(np.maximum(*rises) > _RISE_DB):
        if attacks[-1] + gap <= index * hop <= len(samples) - gap // 2:
            edge = np.abs(np.diff(mono[index * hop - 1 : (index + 4) * hop]))
            attacks.append(int(index * hop + np.argmax(edge > 0.3 * edge.max())))
    return attacks[1:]


def stretch(samples: np.ndarray, attacks: list[int], places: list[int], sample_rate: int) -> np.ndarray:
    """A copy of `samples` whose start, `attacks` and end fall on the frames `places`."""
    slices = np.split(samples, attacks)
    return np.concatenate(
        [
            _stretch_slice(source, end - start, sample_rate)
            for source, (start, end) in zip(slices, pairwise(places), strict=True)
        ]
    )


def _stretch_slice(source: np.ndarray, frames: int, sample_rate: int) -> np.ndarray:
    """Starts as `source` starts and ends as it ends, so slices join as they did in the recording."""
    if frames == len(source):
        return source
    shorter = min(len(source), frames)
    if shorter < 16:
        return source[np.linspace(0, len(source) - 1, frames).astype(int)]
    splice = min(round(_SPLICE_SECONDS * sample_rate), shorter // 4)
    attack = min(round(_ATTACK_SECONDS * sample_rate), shorter // 4)
    lead = min(round(_LEAD_SECONDS * sample_rate), shorter // 8)
    drift = min(round(_DRIFT_SECONDS * sample_rate), shorter // 8)
    mono = source.mean(axis=1)
    result = np.empty((frames, source.shape[1]), dtype=np.float32)
    result[:attack] = source[:attack]
    landing = frames - lead - splice
    last_read = len(source) - lead - splice
    written = read = attack
    while written < landing:
        count = min(splice, landing - written)
        wanted = attack + (written - attack) * (last_read - attack) // (landing - attack)
        # Room is kept for this piece, a part of one, and the one that fades out after them.
        latest = len(source) - 3 * splice
        following = source[read : read + count]
        if count == splice and (abs(read - wanted) > drift or read > latest):
            high = min(wanted + drift, latest)
            low = max(min(wanted, high - drift) - drift, attack)
            target = low + _best_match(mono[low : high + splice], mono[read : read + splice])
            following, read = cross_fade(following, source[target : target + splice]), target
        result[written : written + count] = following
        written, read = written + count, read + count
    fading = source[read : read + splice]
    result[landing : frames - lead] = cross_fade(fading, source[last_read : last_read + splice])
    result[frames - lead :] = source[len(source) - lead :]
    return result


def _best_match(region: np.ndarray, pattern: np.ndarray) -> int:
    energy = np.cumsum(np.concatenate([[0.0], region.astype(float) ** 2]))
    norms = np.sqrt(np.maximum(energy[len(pattern) :] - energy[: -len(pattern)], 0) + 1e-12)
    return int(np.argmax(np.correlate(region, pattern) / norms))
