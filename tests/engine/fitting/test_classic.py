from random import Random

import pytest

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.fitting.classic import rank_constant_tempos
from cuesmith.addon.engine.fitting.request import Hit


def test_the_tempo_that_made_the_hits_comes_first():
    hits = [Hit(str(beat), beat * 60 / 117.35) for beat in (7, 18, 31, 44, 59)]
    best, second = rank_constant_tempos(hits, 100, 140, limit=2)
    assert (best.bpm, best.hit_count, best.near_miss_count) == (117.35, 5, 0)
    assert best.errors_seconds == pytest.approx([0] * 5, abs=1e-9)
    assert abs(second.bpm - best.bpm) > 0.5


@pytest.mark.parametrize("seed", range(10))
def test_the_best_tempo_agrees_with_a_plain_search(seed):
    random = Random(seed)
    hits = [Hit("", random.uniform(1, 40), weight=random.randint(1, 3)) for _ in range(8)]

    def rank(bpm):
        errors = [
            (min(abs(beat * 60 / bpm - hit.seconds) for beat in range(100)), hit.weight) for hit in hits
        ]
        met = sum(weight for error, weight in errors if error <= 0.04)
        near = sum(weight for error, weight in errors if 0.04 < error <= 0.08)
        return -met, -near, sum(error * weight for error, weight in errors)

    expected = min((half / 2 for half in range(200, 261)), key=rank)
    assert rank_constant_tempos(hits, 100, 130, step_bpm=0.5)[0].bpm == expected


def test_the_grid_can_be_eighths():
    (on_beats,), (on_eighths,) = (
        rank_constant_tempos([Hit("", 1.25)], 120, 120, grid_beats=g) for g in (1, 0.5)
    )
    assert (on_beats.hit_count, on_eighths.hit_count) == (0, 1)


@pytest.mark.parametrize(
    ("hits", "low", "high", "words"),
    [
        ([], 100, 120, "at least one hit"),
        ([Hit("", 1)], 120, 100, "slowest tempo first"),
        ([Hit("", 1)], 1, 1e6, "larger step"),
        ([Hit("", float("nan"))], 100, 120, "needs a time"),
    ],
)
def test_bad_searches_are_refused(hits, low, high, words):
    with pytest.raises(CuesmithError, match=words):
        rank_constant_tempos(hits, low, high)
