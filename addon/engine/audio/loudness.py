"""Integrated loudness, as ITU-R BS.1770-4 defines it."""

import math
from collections.abc import Iterable

import numpy as np

from .blocks import with_margins
from .fourier import fast_size, irfft, rfft

_HOP_SECONDS = 0.1
_HOPS_A_WINDOW = 4
_HOPS_AT_ONCE = 28
_OFFSET_LU = -0.691
_ABSOLUTE_GATE_LUFS = -70.0
_RELATIVE_GATE = 0.1


def integrated_loudness(blocks: Iterable[np.ndarray], sample_rate: int) -> float:
    """The loudness of stereo `blocks` in LUFS, and minus infinity for silence."""
    hops = _hop_powers(blocks, sample_rate)
    # The standard has no answer for a sound shorter than one window, so that is padded with silence.
    hops = np.pad(hops, (0, max(_HOPS_A_WINDOW - len(hops), 0)))
    windows = np.convolve(hops, np.full(_HOPS_A_WINDOW, 1 / _HOPS_A_WINDOW), mode="valid")
    windows = windows[windows > 10 ** ((_ABSOLUTE_GATE_LUFS - _OFFSET_LU) / 10)]
    if not len(windows):
        return -math.inf
    return _OFFSET_LU + 10 * math.log10(windows[windows > _RELATIVE_GATE * windows.mean()].mean())


def _hop_powers(blocks: Iterable[np.ndarray], sample_rate: int) -> np.ndarray:
    """The K-weighted power of each 100 ms. The filter runs by FFT: scipy.signal is slow to import."""
    hop = round(_HOP_SECONDS * sample_rate)
    size = fast_size((_HOPS_AT_ONCE + 2) * hop)
    response = _k_weighting(np.fft.rfftfreq(size), sample_rate).astype(np.complex64)
    powers: list[float] = []
    for padded in with_margins(blocks, hop, _HOPS_AT_ONCE * hop):
        count = len(padded) // hop - 2
        if not powers:
            count = max(count, min(-(-len(padded) // hop) - 2, _HOPS_A_WINDOW))
        weighted = irfft(rfft(padded.T, size) * response, size)[:, hop : (count + 1) * hop]
        by_hop = weighted.reshape(2, count, hop)
        powers += (np.einsum("chn,chn->h", by_hop, by_hop) / hop).tolist()
    return np.array(powers)


def _k_weighting(cycles_a_sample: np.ndarray, sample_rate: int) -> np.ndarray:
    """The shelf and the high-pass, from the analogue values that give the standard's table at 48 kHz."""
    delay = np.exp(-2j * np.pi * cycles_a_sample)

    def section(hz: float, quality: float, high: float, band: float, low: float) -> np.ndarray:
        k = math.tan(math.pi * hz / sample_rate)
        terms = np.array([(1 - delay) ** 2, k / quality * (1 - delay**2), (k * (1 + delay)) ** 2])
        return (high * terms[0] + band * terms[1] + low * terms[2]) / terms.sum(axis=0)

    shelf_gain = 10 ** (3.999843853973347 / 20)
    shelf = section(1681.974450955533, 0.7071752369554196, shelf_gain, shelf_gain**0.4996667741545416, 1)
    hz, quality = 38.13547087602444, 0.5003270373238773
    k = math.tan(math.pi * hz / sample_rate)
    return shelf * section(hz, quality, 1 + k / quality + k * k, 0, 0)
