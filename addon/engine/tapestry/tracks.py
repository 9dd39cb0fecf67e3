"""Peaks joined from frame to frame into sinusoidal tracks."""

from typing import NamedTuple

import numpy as np

from .peaks import HOPS_PER_WINDOW, Peaks, choose_window, find_peaks, power_of_two, unit_phasor
from .settings import AnalysisSettings
from .transients import band_limited

_MIN_EVIDENCE_DB = 4.0 * HOPS_PER_WINDOW
"""Prominence past the setting, summed along a track. Noise reaches the setting often, but not for long."""
_MEAN_OVER_FLOOR_DB = 2.5  # the mean power of noise, over the mean of its decibels
_SMOOTHING_FRAMES = (HOPS_PER_WINDOW, 3 * HOPS_PER_WINDOW, 9 * HOPS_PER_WINDOW)
_SHARPENING = np.float32(0.5)
_TINY = 1e-20


class Tracks(NamedTuple):
    """One row a point, ordered by track and then by frame. A track has a point in every frame it spans."""

    sample_rate: int
    hop: int
    lengths: np.ndarray
    """The number of points in each track."""
    frame: np.ndarray
    hz: np.ndarray
    amplitude: np.ndarray
    """Complex, (points, channels)."""

    @property
    def firsts(self) -> np.ndarray:
        """The row at which each track starts."""
        return np.cumsum(self.lengths) - self.lengths

    @property
    def frame_seconds(self) -> float:
        return self.hop / self.sample_rate

    @property
    def power(self) -> np.ndarray:
        """Of each point, as the mean of the channels."""
        return np.square(np.abs(self.amplitude)).mean(axis=1)

    def take(self, indices: np.ndarray) -> "Tracks":
        """Only these tracks."""
        rows = ranges(self.firsts[indices], self.lengths[indices])
        return self._replace(
            lengths=self.lengths[indices],
            frame=self.frame[rows],
            hz=self.hz[rows],
            amplitude=self.amplitude[rows],
        )


def ranges(starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """`arange(start, start + length)` of each pair, end to end."""
    return np.arange(lengths.sum()) + np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)


def find_tracks(samples: np.ndarray, sample_rate: int, settings: AnalysisSettings) -> Tracks:
    """The sinusoidal tracks of `samples`, in order of their starts."""
    if settings.window_seconds:
        size = power_of_two(settings.window_seconds * sample_rate)
    else:
        inside = band_limited(samples, sample_rate, settings.low_hz, settings.high_hz)
        size = choose_window(inside, sample_rate, keeps_noise=not settings.prominence_db)
    hop = size // HOPS_PER_WINDOW
    peaks = find_peaks(samples, sample_rate, size, settings)
    if len(peaks.frame):
        head = _heads(_link(peaks, sample_rate / size, settings))
        rows = _worth_keeping(peaks, head, settings.min_track_seconds * sample_rate / hop, settings)
    if not len(peaks.frame) or not len(rows):
        none = np.zeros(0, dtype=np.int64)
        return Tracks(sample_rate, hop, none, none, peaks.hz[:0], peaks.amplitude[:0])
    tracks, points = _with_mute_frames(peaks, rows, head[rows], sample_rate, hop)
    tracks = _sharpened(tracks)
    if not settings.prominence_db:
        return tracks
    peak_power = np.square(np.abs(peaks.amplitude[points])).mean(axis=1)
    return _without_noise(
        tracks, peak_power * 10 ** ((_MEAN_OVER_FLOOR_DB - peaks.prominence_db[points]) / 10)
    )


def _nearest(ordered: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    return np.searchsorted((ordered[1:] + ordered[:-1]) / 2, wanted)


def _link(peaks: Peaks, bin_hz: float, settings: AnalysisSettings) -> np.ndarray:
    """For each peak, the one before it in its track, or itself. Only mutually nearest peaks join."""
    reach_hz = (1 - settings.sensitivity) * (4 * bin_hz + 0.05 * peaks.hz) + 0.1 * bin_hz
    # One axis for all frames, far enough apart that no reach spans two, lets one search serve them all.
    frame_stride = 4 * (peaks.hz.max() + reach_hz.max())
    place = peaks.frame * frame_stride + peaks.hz
    previous = np.arange(len(place))
    ends = starts = np.arange(len(place))
    for distance in range(1, settings.mute_frames + 2):
        if not len(ends):
            break
        expected, offered = place[ends] + distance * frame_stride, place[starts]
        forward = _nearest(offered, expected)
        joined = _nearest(expected, offered)[forward] == np.arange(len(ends))
        joined &= np.abs(offered[forward] - expected) <= reach_hz[ends]
        previous[starts[forward[joined]]] = ends[joined]
        ends, starts = ends[~joined], np.delete(starts, forward[joined])
    return previous


def _heads(previous: np.ndarray) -> np.ndarray:
    """The first peak of each peak's track, found by doubling the steps back."""
    while not np.array_equal(further := previous[previous], previous):
        previous = further
    return previous


def _worth_keeping(
    peaks: Peaks, head: np.ndarray, min_frames: float, settings: AnalysisSettings
) -> np.ndarray:
    """The rows of the tracks that are long and clear enough, by track and then by frame."""
    rows = np.sort(head * len(head) + np.arange(len(head))) % len(head)
    firsts = np.flatnonzero(np.diff(head[rows], prepend=-1))
    lasts = np.append(firsts[1:], len(rows)) - 1
    clear = np.ones(len(firsts), dtype=bool)
    if settings.prominence_db:
        excess_db = peaks.prominence_db[rows] - settings.prominence_db
        clear = np.add.reduceat(np.maximum(excess_db, 0), firsts) >= _MIN_EVIDENCE_DB
        # A track wanders on through the noise before and after its tone. Those ends are cut off.
        position = np.arange(len(rows))
        lasts = np.maximum.reduceat(np.where(excess_db > 0, position, 0), firsts)[clear]
        firsts = np.minimum.reduceat(np.where(excess_db > 0, position, len(rows)), firsts)[clear]
    long = peaks.frame[rows[lasts]] - peaks.frame[rows[firsts]] + 1 >= min_frames
    firsts, lasts = firsts[long], lasts[long]
    order = np.argsort(peaks.frame[rows[firsts]], kind="stable")
    return rows[ranges(firsts[order], (lasts - firsts + 1)[order])]


def _with_mute_frames(
    peaks: Peaks, rows: np.ndarray, head: np.ndarray, sample_rate: int, hop: int
) -> tuple[Tracks, np.ndarray]:
    """Tracks in which a frame without a peak has a silent point, and the last peak up to each point."""
    is_last = np.diff(head, append=-1) != 0
    frame = peaks.frame[rows]
    repeats = np.where(is_last, 1, np.diff(frame, append=0))
    after = np.cumsum(repeats)
    amplitude = np.zeros((after[-1], peaks.amplitude.shape[1]), dtype=np.complex64)
    amplitude[after - repeats] = peaks.amplitude[rows]
    lengths = np.diff(after[is_last], prepend=0)
    points = np.repeat(rows, repeats)
    return Tracks(sample_rate, hop, lengths, ranges(frame, repeats), peaks.hz[points], amplitude), points


def _sharpened(tracks: Tracks) -> Tracks:
    """A frame averages a tone's swells and glides over its length. This takes some of that blur back."""
    angle = tracks.hz * (2 * np.pi * tracks.frame_seconds) % (2 * np.pi)
    turn, amplitude = unit_phasor(angle.astype(np.float32))[:, None], tracks.amplitude
    bend = np.roll(amplitude, -1, axis=0) * turn.conj() + np.roll(amplitude, 1, axis=0) * turn - 2 * amplitude
    is_heard = amplitude.any(axis=1)
    is_inner = is_heard & np.roll(is_heard, 1) & np.roll(is_heard, -1)
    is_inner[tracks.firsts] = is_inner[tracks.firsts - 1] = False
    return tracks._replace(amplitude=amplitude - bend * (is_inner * _SHARPENING)[:, None])


def _without_noise(tracks: Tracks, noise_power: np.ndarray) -> Tracks:
    """Smooth out of each track whatever wobble the noise around it explains, and leave the rest.

    A peak holds the noise of its own band too. This hands that noise back to the background.
    """
    first = np.repeat(tracks.firsts, tracks.lengths)
    after = first + np.repeat(tracks.lengths, tracks.lengths)
    row = np.arange(len(first))

    def mean_around(values: np.ndarray, reach: int) -> np.ndarray:
        sums = np.cumsum(np.insert(values, 0, 0, axis=0), axis=0, dtype=np.result_type(values, np.float64))
        low, high = np.maximum(row - reach, first), np.minimum(row + reach + 1, after)
        return ((sums[high] - sums[low]).T / (high - low)).T

    trust = tracks.power / (noise_power + _TINY) + _TINY
    mean_hz = np.add.reduceat(trust * tracks.hz, tracks.firsts) / np.add.reduceat(trust, tracks.firsts)
    turns = np.repeat(mean_hz, tracks.lengths) * tracks.frame * tracks.frame_seconds
    carrier = np.exp(2j * np.pi * turns)[:, None]
    fine = tracks.amplitude / carrier
    kept = np.zeros_like(fine)
    for reach in _SMOOTHING_FRAMES:
        smooth = mean_around(fine, reach)
        wobble = fine - smooth
        wobble_power = mean_around(np.square(np.abs(wobble)).mean(axis=1), reach)
        explained = mean_around(noise_power, reach) * (2 * _SMOOTHING_FRAMES[0] / reach)
        kept += wobble * np.clip(1 - explained / (np.abs(wobble_power) + _TINY), 0, 1)[:, None]
        fine = smooth
    return tracks._replace(amplitude=((fine + kept) * carrier).astype(np.complex64))
