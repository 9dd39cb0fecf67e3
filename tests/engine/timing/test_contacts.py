import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import find_peaks as scipy_peaks

from cuesmith.addon.engine.timing.contacts import find_contacts, find_peaks


def contacts(values, min_share=0.05):
    return find_contacts(range(len(values)), list(values), min_share)


def test_a_ball_by_the_laws_of_motion():
    height, speed, heights, landings = 10.0, 0.0, [], []
    for step in range(2000):
        heights.append(height)
        speed -= 0.0004
        height += speed
        if height <= 0:
            height, speed = 0.0, -0.8 * speed
            landings.append(step + 1)
    np.testing.assert_allclose(contacts(heights)[:6], landings[:6], atol=1)
    assert len(contacts(heights, 0.3)) == 3


def test_footsteps_up_and_down_stairs():
    step = [0.4, 0.9, 0.7, 0.3]
    assert contacts([0, 0, *step, 0.2, 0.2, 0.2, *(value + 0.2 for value in step), 0.4, 0.4]) == [6, 13]
    assert contacts([3, 2.5, 2, 2, 2, 1.5, 1, 1, 1, 0.5, 0]) == [2, 6, 10]


def test_jitter_on_the_ground_is_passed_over():
    walk = np.tile([*np.sin(np.linspace(0, np.pi, 11)), *np.zeros(19)], 4)
    noisy = walk + np.random.default_rng(1).normal(0, 0.004, walk.size)
    np.testing.assert_allclose(contacts(noisy), [10, 40, 70, 100], atol=1)


def test_curves_with_nothing_to_find():
    assert [contacts(values) for values in ([], [1], [2, 2, 2], [0, 1, 2])] == [[]] * 4
    assert [find_peaks(values, 0) for values in ([], [2, 2], [2, 1, 0], [0, 1, 1])] == [[]] * 4


@given(st.lists(st.integers(0, 999), min_size=2, max_size=40, unique=True), st.floats(0.01, 0.9))
def test_peaks_are_those_of_that_prominence(values, share):
    expected = scipy_peaks(values, prominence=share * (max(values) - min(values)))[0]
    assert find_peaks(values, share) == expected.tolist()
