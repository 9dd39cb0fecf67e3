"""Peaks joined from frame to frame into sinusoidal tracks."""

from collections.abc import Iterator

import numpy as np

from .framing import choose_framing
from .peaks import HOPS_PER_WINDOW, Peaks, find_peaks
from .refining import sharpened, without_noise
from .settings import AnalysisSettings
from .tonality import above_floor
from .tracks import Tracks, ranges

_MIN_EVIDENCE_DB = 4.0 * HOPS_PER_WINDOW
"""Prominence past the setting, summed along a track. Noise reaches the setting often, but not for long."""
_MEAN_OVER_FLOOR_DB = 2.5  # the mean power of noise, over the mean of its decibels
_SECTION_FRAMES = 8192
_CONTEXT_FRAMES = 256


def find_tracks(samples: np.ndarray, sample_rate: int, settings: AnalysisSettings) -> Tracks:
    """The sinusoidal tracks of `samples`, in order of their starts."""
    size, floor = choose_framing(samples, sample_rate, settings)
    settings = settings if floor is None else settings._replace(prominence_db=0)
    return _joined(_sections(samples, sample_rate, size, settings, floor))


def _sections(
    samples: np.ndarray, sample_rate: int, size: int, settings: AnalysisSettings, floor: float | None
) -> Iterator[Tracks]:
    """The tracks of one stretch after another, to bound memory. Each ends on the first frame of the next."""
    hop = size // HOPS_PER_WINDOW
    context = _CONTEXT_FRAMES + round(settings.min_track_seconds * sample_rate / hop)
    for first in range(0, len(samples) // hop + 1, _SECTION_FRAMES):
        offset, last = max(first - context, 0), first + _SECTION_FRAMES
        peaks = find_peaks(samples[offset * hop : (last + context) * hop], sample_rate, size, hop, settings)
        peaks = peaks if floor is None else above_floor(peaks, floor)
        yield _tracks_of(peaks._replace(frame=peaks.frame + offset), sample_rate, hop, settings).during(
            first, last
        )


def _joined(sections: Iterator[Tracks]) -> Tracks:
    """A track that two sections share has the very same peak in the frame that they share."""
    parts, numbers, count = [], [], 0
    ending: dict[float, int] = {}
    for index, tracks in enumerate(sections):
        own, starts = count + np.arange(len(tracks.lengths)), tracks.firsts
        is_shared = tracks.frame[starts] == index * _SECTION_FRAMES
        for track in np.flatnonzero(is_shared):
            own[track] = ending.pop(tracks.hz[starts[track]], own[track])
        ends = starts + tracks.lengths - 1
        goes_on = tracks.frame[ends] == (index + 1) * _SECTION_FRAMES
        ending = dict(zip(tracks.hz[ends[goes_on]].tolist(), own[goes_on].tolist(), strict=True))
        count += len(own)
        numbers.append(own[~goes_on | (tracks.lengths > 1)])
        parts.append(tracks.during(0, (index + 1) * _SECTION_FRAMES - 1))
    if len(parts) == 1:
        return parts[0]
    number = np.concatenate(numbers)
    pieces = Tracks(
        *parts[0][:2], *(np.concatenate([part[field] for part in parts]) for field in range(2, 6))
    )
    parts.clear()
    lengths = np.bincount(number, pieces.lengths).astype(np.int64)
    return pieces.take(np.argsort(number, kind="stable"))._replace(lengths=lengths[lengths > 0])


def _tracks_of(peaks: Peaks, sample_rate: int, hop: int, settings: AnalysisSettings) -> Tracks:
    if len(peaks.frame):
        head = _heads(_link(peaks, sample_rate / (hop * HOPS_PER_WINDOW), settings))
        rows = _worth_keeping(peaks, head, settings.min_track_seconds * sample_rate / hop, settings)
    if not len(peaks.frame) or not len(rows):
        none = np.zeros(0, dtype=np.int64)
        return Tracks(sample_rate, hop, none, none, peaks.hz[:0], peaks.amplitude[:0])
    tracks, points = _with_mute_frames(peaks, rows, head[rows], sample_rate, hop)
    tracks = sharpened(tracks)
    if not settings.prominence_db:
        return tracks
    return without_noise(
        tracks, peaks.power[points] * 10 ** ((_MEAN_OVER_FLOOR_DB - peaks.prominence_db[points]) / 10)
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
