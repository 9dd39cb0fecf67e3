"""Real Fourier transforms of the last axis, in single precision where the input is.

numpy 2 does this as fast as scipy, which takes as long to import as half a minute of music takes to render.
"""

import numpy as np

_NUMPY_IS_FAST = int(np.__version__.partition(".")[0]) >= 2


def rfft(samples: np.ndarray, size: int | None = None) -> np.ndarray:
    if not _NUMPY_IS_FAST:
        from scipy import fft

        return fft.rfft(samples, size)
    # Only with a norm does numpy stay in single precision, which is six times as fast.
    spectrum = np.fft.rfft(samples, size, norm="forward")
    spectrum *= size or samples.shape[-1]
    return spectrum


def irfft(spectrum: np.ndarray, size: int | None = None) -> np.ndarray:
    if not _NUMPY_IS_FAST:
        from scipy import fft

        return fft.irfft(spectrum, size)
    return np.fft.irfft(spectrum, size)


def fast_size(frames: int) -> int:
    """The least size from `frames` on that has no prime factor above 5."""
    digits = range(frames.bit_length() + 1)
    odd_parts = (odd for threes in digits for fives in digits if (odd := 3**threes * 5**fives) < 2 * frames)
    return min(odd << (-(-frames // odd) - 1).bit_length() for odd in odd_parts)
