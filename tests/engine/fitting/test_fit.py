from fractions import Fraction
from itertools import accumulate, pairwise, product
from random import Random

import pytest

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.expression.arrange import arrange
from cuesmith.addon.engine.fitting.choices import section_choices
from cuesmith.addon.engine.fitting.fit import fit_cue
from cuesmith.addon.engine.fitting.request import FitError, Hit
from cuesmith.addon.engine.timing.tempo import TempoCurve
from support.fits import again, checked_fit, has_jumps, request_of, spread_hits
from support.plans import plan_of

BARS = plan_of("d*", d=4)


def peak_change(fit):
    return max(abs(point.bpm / 120 - 1) for point in fit.tempo.points)


def test_a_motif_starts_on_its_hit():
    plan = plan_of("intro drive* @door crash calm* outro", intro=4, drive=4, crash=2, calm=4, outro=8)
    fit = checked_fit(plan, request_of(30.5, [Hit("Door", Fraction(12345, 1001))]))
    crash = next(block for block in arrange(plan, fit.counts).blocks if block.motif == "crash")
    assert fit.tempo.beats_to_seconds(float(crash.start_beats)) == pytest.approx(12345 / 1001, abs=1e-6)
    assert fit.hits[0].beats == crash.start_beats


@pytest.mark.parametrize("seconds", [9.1, 10, 10.25, 10.3, 33.75])
def test_with_no_choice_made_the_best_ranked_solution_is_used_at_a_steady_tempo(seconds):
    plan, request = plan_of("a*b*c*d", a=1, b=2, c=1, d=4), request_of(seconds)
    fit = checked_fit(plan, request)
    assert fit.counts == section_choices(plan, request, 0).space.ranked(1)[0].counts
    assert len(fit.tempo.points) == 1


def test_a_cue_that_fits_keeps_its_wanted_curve():
    wanted = TempoCurve([(0, 100), (4, 140), (4, 90), (8, 90)])
    assert checked_fit(plan_of("a* @x a*", a=1), request_of(8, [Hit("x", 4)], wanted)).tempo == wanted


@pytest.mark.parametrize("seed", range(40))
def test_hits_8_seconds_apart_keep_the_tempo_within_15_percent_through_re_edits(seed):
    random = Random(seed)
    plan, request = spread_hits(random)
    for _ in range(3):
        fit = checked_fit(plan, request)
        assert peak_change(fit) <= 0.15
        times = [0, *(hit.seconds for hit in request.hits), request.seconds]
        gaps = [
            max(8, end - start + random.choice([0, random.uniform(-2, 2)])) for start, end in pairwise(times)
        ]
        *times, seconds = accumulate(gaps)
        hits = [hit._replace(seconds=time) for hit, time in zip(request.hits, times, strict=True)]
        request = again(request, fit, hits=hits, seconds=seconds)


def test_the_worst_turns_of_tempo_stay_within_15_percent():
    plan = plan_of("b d{3} @x b d{4} @y b d{3} @z b d{4}", b=2, d=4)
    assert peak_change(checked_fit(plan, request_of(32, [Hit("x", 8), Hit("y", 16), Hit("z", 24)]))) <= 0.15


def test_the_end_is_met_whenever_a_tempo_in_range_does_it():
    plan = plan_of("b e*", b=2, e=7)
    for frames in range(12, 200):
        seconds = frames / 24
        if any(80 <= 60 * (2 + 7 * count) / seconds <= 180 for count in range(9)):
            checked_fit(plan, request_of(seconds))
        else:
            with pytest.raises(FitError):
                fit_cue(plan, request_of(seconds))


@pytest.mark.parametrize("seed", range(60))
def test_a_conflict_is_reported_only_where_brute_force_finds_no_fit(seed):
    random = Random(seed)
    *times, seconds = accumulate(random.uniform(1.2, 5) for _ in range(4))
    plan = plan_of("a* b* c*", a=3, b=4, c=5)
    hits = [Hit(f"h{index}", time, "boundary") for index, time in enumerate(times)]
    request = request_of(seconds, hits, min_bpm=100, max_bpm=140, allow_jumps=True)

    def can_fit(counts):
        places = [0, *accumulate([3] * counts[0] + [4] * counts[1] + [5] * counts[2])]
        reached = {0}
        for start, end in pairwise([0, *times, seconds]):
            reached = {to for to in places for at in reached if 100 <= 60 * (to - at) / (end - start) <= 140}
        return places[-1] in reached

    if any(map(can_fit, product(range(16), range(12), range(10)))):
        checked_fit(plan, request)
    else:
        with pytest.raises(FitError):
            fit_cue(plan, request)


@pytest.mark.parametrize("seed", range(15))
def test_a_planted_fit_is_found_among_thousands_of_solutions(seed):
    random = Random(seed)
    places = list(accumulate(beats for beats in (3, 7, 5) for _ in range(random.choice([4, 9, 25]))))
    picked = [0, *sorted(random.sample(places[:-1], 10)), places[-1]]
    *times, seconds = accumulate((to - at) / 2 / random.uniform(0.93, 1.07) for at, to in pairwise(picked))
    hits = [Hit(f"h{index}", time, "boundary") for index, time in enumerate(times)]
    checked_fit(plan_of("a* b* c*", a=3, b=7, c=5), request_of(seconds, hits, min_bpm=108, max_bpm=132))


def test_counts_are_chosen_for_a_smooth_curve():
    # Alone, the first section would as soon slow down; the second can only hurry.
    plan = plan_of("d* @x d{5}", d=4)
    assert checked_fit(plan, request_of(18, [Hit("x", 8.98)])).counts == (5,)


def test_allowed_jumps_give_each_section_a_steady_tempo():
    fit = checked_fit(plan_of("d{4} @x d{5}", d=4), request_of(18, [Hit("x", 9)], allow_jumps=True))
    assert has_jumps(fit.tempo)
    assert [fit.tempo.bpm_at(time) for time in (0, 8.9, 9.1, 18)] == pytest.approx(
        [320 / 3] * 2 + [400 / 3] * 2
    )


def test_pinned_points_and_counts_are_respected():
    plan = plan_of("a* d* @x d*", a=1, d=4)
    wanted = TempoCurve([(0, 110), (5, 125), (14, 118), (30, 100)])
    request = request_of(
        21, [Hit("x", 9.4)], wanted, pinned_points=[1, 2, 3], pinned={plan.unknowns[0].key: 0}
    )
    fit = checked_fit(plan, request)
    assert fit.counts[0] == 0
    assert [fit.tempo.bpm_at(time) for time in (5, 14, 30)] == [125, 118, 100]


def test_a_range_of_one_tempo_fits_what_is_exact_already():
    fit = checked_fit(plan_of("d* @x d*", d=4), request_of(12, [Hit("x", 4.8)], min_bpm=100, max_bpm=100))
    assert fit.tempo == TempoCurve.constant(100)


def test_the_tolerances_decide_between_slower_and_faster():
    assert fit_cue(BARS, request_of(8.5, shorter_seconds=0, longer_seconds=2)).counts == (5,)
    assert fit_cue(BARS, request_of(9.5, shorter_seconds=1.5, longer_seconds=0)).counts == (4,)


def test_hits_on_the_cues_ends_and_on_each_other_are_met():
    plan = plan_of("d* @first d* @x @y d* @last", d=4)
    hits = [Hit("first", 0), Hit("x", 9), Hit("y", 9.0002), Hit("last", 17), Hit("bar", 9, "bar")]
    hits += [Hit("one", 4.3, "beat"), Hit("two", 4.3, "bar")]
    assert all(abs(hit.error_seconds) < 5e-4 for hit in checked_fit(plan, request_of(17, hits)).hits)


def test_one_offs_and_unheeded_hits_leave_the_tempo_alone():
    fit = checked_fit(BARS, request_of(8, [Hit("sting", 1.3, "motif"), Hit("far", 99, "none")]))
    assert fit.tempo == TempoCurve.constant(120)
    assert fit.hits[0].beats == pytest.approx(2.6)


def test_a_soft_hit_is_met_only_when_it_is_worth_its_weight():
    def error(weight):
        hit = Hit("x", 2.7, "bar", hard=False, weight=weight, tolerance_seconds=0.05)
        return checked_fit(plan_of("d{8}", d=4), request_of(16, [hit])).hits[0].error_seconds

    assert error(0) == error(1) == pytest.approx(-0.7)
    assert abs(error(100)) <= 0.05


def test_of_two_soft_hits_that_exclude_each_other_the_heavier_wins():
    hits = [Hit("light", 7.85, "beat", hard=False), Hit("heavy", 8.05, "beat", hard=False, weight=3)]
    light, heavy = checked_fit(BARS, request_of(16, hits)).hits
    assert abs(heavy.error_seconds) <= 0.04 < abs(light.error_seconds)


def test_soft_hits_sway_the_counts():
    plan = plan_of("e* d*", e=3, d=4)
    hits = [Hit(f"h{time}", time, "boundary", hard=False) for time in (2, 4, 6, 8, 10)]
    assert checked_fit(plan, request_of(12, hits)).counts == (0, 6)


def test_a_placed_soft_hit_gives_way_where_an_exact_one_conflicts():
    plan = plan_of("d @x d*", d=4)
    assert checked_fit(plan, request_of(10, [Hit("x", 0.5, hard=False)])).hits[0].error_seconds > 0.5
    assert abs(checked_fit(plan, request_of(10, [Hit("x", 2.1, hard=False)])).hits[0].error_seconds) <= 0.04


def test_scaling_keeps_the_curves_proportions():
    fit = checked_fit(BARS, request_of(10.3, tempo=TempoCurve([(0, 100), (10, 140)]), mode="scale"))
    assert fit.tempo.points[1].bpm / fit.tempo.points[0].bpm == pytest.approx(1.4)


def test_scaling_searches_for_a_steady_tempo_that_meets_the_hits():
    fit = checked_fit(plan_of("d* @x d*", d=4), request_of(18.9, [Hit("x", 8.1)], mode="scale"))
    assert fit.counts == (3, 4)


def test_moving_one_point_leaves_the_others():
    wanted = TempoCurve([(0, 100), (5, 120), (10, 140)])
    fit = checked_fit(BARS, request_of(10.3, tempo=wanted, mode="point", point_index=1))
    assert fit.tempo.points[::2] == wanted.points[::2]
    assert fit.tempo.points[1].bpm == pytest.approx(wanted.point_bpm_to_fit(1, 20, 10.3))


def test_leaving_the_tempo_shows_the_gap_and_errors_do_not_add_up():
    assert checked_fit(plan_of("d", d=4), request_of(10, mode="leave")).gap_seconds == -8
    hits = [Hit(name, 8.9 * (index + 1), hard=False) for index, name in enumerate("xyz")]
    fit = checked_fit(plan_of("d* @x d* @y d* @z d*", d=4), request_of(35.6, hits, mode="leave"))
    assert max(abs(fit.gap_seconds), *(abs(hit.error_seconds) for hit in fit.hits)) <= 1


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"seconds": 0}, "no length"),
        ({"seconds": float("nan")}, "no length"),
        ({"seconds": 1e9}, "24 hours"),
        ({"min_bpm": 130, "max_bpm": 100}, "above the fastest"),
        ({"min_bpm": 0}, "above 0"),
        ({"mode": "warp"}, "tempo mode"),
        ({"mode": "point", "point_index": 3}, "no tempo point 4"),
        ({"mode": "scale", "pinned_points": [0]}, "Unpin"),
        ({"pinned_points": [0], "max_bpm": 100}, "outside the range"),
        ({"shorter_seconds": -1}, "tolerance"),
        ({"hits": [Hit("x", 1, "downbeat")]}, "kind of 'x'"),
        ({"hits": [Hit("x", float("inf"), "beat")]}, "'x' needs a time"),
        ({"pinned": {"/d*1": -1}}, "count of d"),
    ],
)
def test_bad_settings_are_named(settings, words):
    with pytest.raises(CuesmithError, match=words):
        fit_cue(BARS, request_of(10)._replace(**settings))
