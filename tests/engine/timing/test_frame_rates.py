from fractions import Fraction

import numpy as np
import pytest

from cuesmith.addon.engine.timing.frames import exact_frame_rate


@pytest.mark.parametrize(
    ("fps", "base", "rate"),
    [
        *((whole, 1.001, Fraction(whole * 1000, 1001)) for whole in (24, 30, 48, 60, 120)),
        *((whole, 1, whole) for whole in (1, 24, 25, 60, 240, 1000)),
        (23.976, 1, Fraction(24000, 1001)),
        (29.97, 1, Fraction(30000, 1001)),
        (59.94, 1, Fraction(60000, 1001)),
        (2997, 100, Fraction(30000, 1001)),
        (24000, 1001, Fraction(24000, 1001)),
        (25, 2, Fraction(25, 2)),
        (24, 1.1, Fraction(240, 11)),
        (1, 10, Fraction(1, 10)),
        (3, 0.1, 30),
        (960, 1, 960),
        (980, 1, 980),
        (999, 1, 999),
    ],
)
def test_rates_are_exact_though_blender_keeps_single_precision(fps, base, rate):
    assert exact_frame_rate(fps, float(np.float32(base))) == rate
