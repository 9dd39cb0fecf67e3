"""The ambience of location sound: what is heard between the words, the steps and the silences."""

import numpy as np

from .background import equal_power_rise, require_enough
from .hum import find_hum
from .peaks import framed, hann, power_of_two
from .separation import spliced

_FRAME_SECONDS = 0.045
_BAND_EDGES_HZ = (100, 700, 2000, 6000)
_SMOOTHING_FRAMES = 3
_DIP_AND_FLOOR_PERCENTILES = (4, 20)
_SWAY_PER_DIP = 4.0
"""Ambience sways above its floor by this many times its dips below it. What stands higher is an event."""
_SWAY_RANGE_DB = (6.0, 12.0)
_HIGHEST_SWELL = 2.5
_MARGIN_FRAMES = 4
_SPLICE_SECONDS = 0.03
_WANTED_SECONDS = 1.0
_SILENT_POWER = 1e-12


def ambience(samples: np.ndarray, sample_rate: int) -> np.ndarray:
    """The steady stretches of `samples`, joined. Where there are too few, louder ones are let in."""
    from scipy.ndimage import maximum_filter1d

    require_enough(len(samples), sample_rate)
    hop = power_of_two(_FRAME_SECONDS * sample_rate) // 2
    excess = maximum_filter1d(_excess(samples, sample_rate, hop), 2 * _MARGIN_FRAMES + 1)
    wanted = min(round(_WANTED_SECONDS * sample_rate / hop), len(excess) // 2)
    is_event = excess > max(1, np.sort(excess)[wanted])
    if not is_event.any():
        return samples
    holes = np.flatnonzero(np.diff(is_event, prepend=False, append=False)).reshape(-1, 2) * hop
    # A hum is taken out before the cutting and put back after it, or it would jump at every splice.
    is_kept = ~is_event.repeat(hop)[: len(samples)]
    hum = find_hum(np.ascontiguousarray(samples.T), sample_rate, is_kept)
    rise = equal_power_rise(round(_SPLICE_SECONDS * sample_rate))[:, None]
    joined = spliced(samples - hum.sound(0, len(samples)).T, np.minimum(holes, len(samples)), rise)
    return (
        joined + hum.sound(0, len(joined)).T
        if 4 * len(joined) >= wanted * hop >= 0.4 * sample_rate
        else samples
    )


def _excess(samples: np.ndarray, sample_rate: int, hop: int) -> np.ndarray:
    """For each frame, by how many sways it lies above the floor in any band, or below it in all."""
    from scipy.fft import rfft
    from scipy.ndimage import label, uniform_filter1d

    power = np.square(np.abs(rfft(framed(samples, 2 * hop, hop) * hann(2 * hop)))).mean(axis=0, dtype=float)
    edges = [round(hz * 2 * hop / sample_rate) for hz in _BAND_EDGES_HZ if hz < 0.4 * sample_rate]
    bands = np.add.reduceat(power, edges, axis=1)
    bands[0], bands[-2:] = bands[1], bands[-3]  # these frames reach past the ends
    is_heard = bands.sum(axis=1) > _SILENT_POWER
    if not is_heard.any():
        return np.zeros(len(bands))
    level_db = 10 * np.log10(
        np.abs(uniform_filter1d(bands, _SMOOTHING_FRAMES, axis=0)) + 1e-6 * _SILENT_POWER
    )
    dip_db, floor_db = np.percentile(level_db[is_heard], _DIP_AND_FLOOR_PERCENTILES, axis=0)
    sway_db = np.clip(_SWAY_PER_DIP * (floor_db - dip_db), *_SWAY_RANGE_DB)
    sways = (level_db - floor_db) / sway_db
    excess = np.abs(sways.max(axis=1))
    # A stretch that swells slowly and not far, such as a wave or a gust, belongs to the ambience.
    leaps = (sways - np.roll(sways, _SMOOTHING_FRAMES, axis=0)).max(axis=1)
    stretches, _ = label(excess > 1)
    is_swell = ~np.isin(stretches, stretches[(leaps > 1) | (excess > _HIGHEST_SWELL)])
    return np.where(is_swell, np.minimum(excess, 1), excess)
