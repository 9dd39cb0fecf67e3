import numpy as np
import pytest
from scipy.fft import next_fast_len

from cuesmith.addon.engine.audio.fourier import fast_size, irfft, rfft


def test_fast_sizes_are_scipys():
    sizes = [*range(1, 300), 95_040, 95_041, 2**22 + 1]
    assert [fast_size(size) for size in sizes] == [next_fast_len(size, real=True) for size in sizes]


@pytest.mark.parametrize("size", [None, 128])
def test_transforms_stay_in_single_precision(size):
    samples = np.random.default_rng(1).standard_normal((2, 100), dtype=np.float32)
    spectrum = rfft(samples, size)
    back = irfft(spectrum, size)
    assert (spectrum.dtype, back.dtype) == (np.complex64, np.float32)
    assert spectrum == pytest.approx(np.fft.rfft(samples.astype(float), size), abs=1e-4)
    assert back[:, :100] == pytest.approx(samples, abs=1e-5)
