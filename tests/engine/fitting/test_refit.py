from random import Random

import pytest

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.fitting.choices import section_choices, with_choice
from cuesmith.addon.engine.fitting.fit import fit_cue
from cuesmith.addon.engine.fitting.request import FitError, Hit
from cuesmith.addon.engine.timing.tempo import TempoCurve
from support.fits import again, checked_fit, request_of
from support.plans import plan_of

PAPER = plan_of("a*b*c*d", a=1, b=2, c=1, d=4)


def chosen(plan, request, counts, section=0):
    request = with_choice(plan, request, section, counts)
    return request, checked_fit(plan, request)


@pytest.mark.parametrize("mode", ["shape", "scale", "point", "leave"])
def test_any_solution_that_the_user_picks_is_honoured(mode):
    request = request_of(10, mode=mode)
    request = again(request, fit_cue(PAPER, request))
    solutions = list(section_choices(PAPER, request, 0).space)
    for counts, _ in [*Random(1).sample(solutions, 25), solutions[-1]]:
        assert chosen(PAPER, request, counts)[1].counts == counts


def test_a_choice_in_one_section_leaves_the_others():
    plan, request = plan_of("a* d* @x a* d*", a=1, d=4), request_of(20, [Hit("x", 9)])
    first = fit_cue(plan, request)
    assert chosen(plan, again(request, first), (0, 0, 25, 0), 1)[1].counts == (*first.counts[:2], 25, 0)


def test_a_choice_that_cannot_meet_a_hit_is_a_conflict_and_is_not_replaced():
    plan, request = plan_of("a* d*", a=1, d=4), request_of(8, [Hit("x", 0.5, "boundary")])
    with pytest.raises(FitError, match="choose other counts"):
        chosen(plan, request, (0, 4))


def test_some_counts_can_be_chosen_and_the_rest_left_to_the_fit():
    fit = checked_fit(PAPER, request_of(10, preferred={PAPER.unknowns[1].key: 7}))
    assert fit.counts == (1, 7, 1)


def test_a_small_edit_changes_the_tempo_and_not_the_counts():
    request, fit = chosen(PAPER, request_of(10), (14, 0, 0))
    assert checked_fit(PAPER, again(request, fit, seconds=10.2)).counts == (14, 0, 0)


def test_a_larger_edit_changes_the_counts_least():
    request, fit = chosen(PAPER, request_of(10), (14, 1, 0))
    assert checked_fit(PAPER, again(request, fit, seconds=11)).counts == (14, 2, 0)


def test_a_chosen_alternative_survives_a_larger_edit():
    plan = plan_of("(a | d) d*", a=1, d=4)
    request, fit = chosen(plan, request_of(30), (0, 15))
    assert checked_fit(plan, again(request, fit, seconds=40)).counts == (0, 20)


def test_many_small_edits_do_not_drag_the_tempo_away():
    request = request_of(20)
    for frames in range(480, 720, 4):
        fit = fit_cue(PAPER, request)
        assert abs(fit.tempo.bpm_at(0) / 120 - 1) < 0.065
        request = again(request, fit, seconds=frames / 24)


def test_counts_survive_an_edit_elsewhere_in_the_expression():
    request, fit = chosen(PAPER, request_of(10), (12, 2, 0))
    edited = plan_of("e* a*b*c*d", a=1, b=2, c=1, d=4, e=3)
    assert checked_fit(edited, again(request, fit)).counts == (0, 12, 2, 0)


def test_stored_counts_that_no_longer_make_sense_are_only_a_wish():
    request = request_of(
        10, preferred={"/a*1": 10**9, "/b*1": -4, "/c*1": 0, "gone": 1}, accepted={"start": 0}
    )
    assert checked_fit(PAPER, request).length_beats == 20
    huge = request._replace(preferred=PAPER.keyed([10**9] * 3), hits=[Hit("x", 4, "bar")])
    assert checked_fit(PAPER, huge).length_beats == 20


def test_section_choices_give_the_target_tolerances_and_tempo():
    plan = plan_of("d* @x a*b*c*d", a=1, b=2, c=1, d=4)
    wanted = TempoCurve([(5, 60), (5, 120)])
    request = request_of(15, [Hit("x", 5)], wanted, shorter_seconds=1, longer_seconds=1)
    choices = section_choices(plan, request, 1)
    assert choices.space.count == 407
    assert (choices.space.low_beats, choices.space.target_beats, choices.space.high_beats) == (18, 20, 22)
    assert (choices.low_seconds, choices.target_seconds, choices.high_seconds) == (9, 10, 11)
    assert choices.bpm_needed(22) == 132
    assert choices.tempo_change(22) == pytest.approx(0.1)
    with pytest.raises(CuesmithError, match="no section 3"):
        section_choices(plan, request, 2)


@pytest.mark.parametrize("mode", ["scale", "leave"])
def test_a_section_that_makes_up_for_a_choice_before_it_is_stable(mode):
    plan = plan_of("a* @x a*", a=1)
    request = request_of(26, [Hit("x", 20, hard=False)], shorter_seconds=4, longer_seconds=3, mode=mode)
    request, fit = chosen(plan, again(request, fit_cue(plan, request)), (32, 0))
    assert fit.counts[0] == 32
    assert fit.counts[1] > 18


def test_a_change_at_the_edge_of_comfort_does_not_license_a_larger_one():
    request = request_of(8.16, preferred={"/a*1": 14}, accepted={"start": -0.1250000000000003})
    assert checked_fit(plan_of("a*", a=1), request).counts == (16,)
