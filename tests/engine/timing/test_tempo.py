import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.timing.tempo import TempoCurve
from support.fits import beats_at

times = st.integers(-200, 6000).map(lambda tenths: tenths / 10)
curves = st.lists(st.tuples(times, st.floats(20, 400)), min_size=1, max_size=6).map(TempoCurve)


@given(curves, st.floats(0, 700))
def test_beats_are_the_area_under_the_curve_and_convert_back(curve, seconds):
    beats = curve.seconds_to_beats(seconds)
    assert beats == pytest.approx(beats_at(curve, seconds), abs=1e-8)
    assert curve.beats_to_seconds(beats) == pytest.approx(seconds, abs=1e-8)


def test_a_ramp_by_hand():
    curve = TempoCurve([(0, 60), (10, 120)])
    assert curve.seconds_to_beats(10) == 15
    assert curve.beats_between(10, 12) == 4
    assert curve.beats_to_seconds(5) == pytest.approx(math.sqrt(200) - 10)
    assert curve.beats_to_seconds(-2) == -2


def test_two_points_at_one_time_are_a_jump():
    curve = TempoCurve([(4, 60), (4, 120)])
    assert (curve.bpm_at(3.999), curve.bpm_at(4), curve.seconds_to_beats(5)) == (60, 120, 6)


def test_a_nearly_level_ramp_loses_no_digits():
    assert TempoCurve([(0, 120), (600, 120 + 1e-11)]).beats_to_seconds(1000) == pytest.approx(500, abs=1e-9)


@given(curves, st.floats(1, 600), st.floats(1, 1.3), st.integers(0, 5))
def test_the_hint_for_a_point_makes_the_music_fit(curve, seconds, share, index):
    index %= len(curve.points)
    beats = share * curve.seconds_to_beats(seconds)
    bpm = curve.point_bpm_to_fit(index, beats, seconds)
    if bpm is None:
        assert beats_at(curve.with_point_bpm(index, 999), seconds) == pytest.approx(beats / share)
    else:
        assert beats_at(curve.with_point_bpm(index, bpm), seconds) == pytest.approx(beats)


def test_there_is_no_hint_when_the_point_would_have_to_stop_the_music():
    assert TempoCurve([(0, 120), (1, 120), (10, 120)]).point_bpm_to_fit(0, 10, 10) is None


@given(curves, st.floats(1, 600), st.floats(1, 1000))
def test_scaling_makes_the_music_fit(curve, seconds, beats):
    assert beats_at(curve.scaled_to_fit(beats, seconds), seconds) == pytest.approx(beats)


@pytest.mark.parametrize("points", [[], [(0, 0)], [(0, -60)], [(0, math.nan)], [(math.inf, 60)]])
def test_bad_points_are_refused(points):
    with pytest.raises(CuesmithError):
        TempoCurve(points)
