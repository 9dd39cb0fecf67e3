import pytest

from cuesmith.addon.engine.errors import CuesmithError, LimitError
from cuesmith.addon.engine.rules.language.script import build_problem
from cuesmith.addon.engine.rules.search import learning
from cuesmith.addon.engine.rules.search.solve import ORDERS, count_solutions, solve
from support.rules import motifs, parallels, pitches, preset, steps, voice


@pytest.mark.parametrize("order", ORDERS)
def test_a_seed_repeats_and_other_seeds_differ(order):
    found = [motifs(preset("chorale-melody"), seed=seed, order=order)[0] for seed in (0, 0, 1, 2, -3)]
    assert found[0] == found[1] and len(set(found)) == 4


def test_asking_for_more_than_there_are_gives_them_all():
    outcome = solve(build_problem("score line(2, 60..65)"), results=50)
    assert outcome.is_complete and len({result.motif for result in outcome.results}) == 36 == len(
        outcome.results
    )


def test_all_results_are_different_music_at_its_lowest_cost():
    problem = build_problem("score note(60..62) let u = unknown(1..4) minimise: 9 - u")
    assert [result.cost for result in solve(problem, results=None).results] == [5, 5, 5]


@pytest.mark.parametrize(("name", "settings", "notes"), [("canon", {}, 32), ("four-parts", {"bars": 4}, 64)])
def test_first_fail_finishes_long_scores(name, settings, notes):
    (motif,) = motifs(preset(name, **settings), order="first-fail")
    voices = [voice(motif, name) for name in dict.fromkeys(note.voice for note in motif.notes)]
    assert len(motif.notes) == notes and parallels(*voices) == []


@pytest.mark.parametrize("place", [0, 70, -1])
def test_a_conflict_anywhere_in_a_long_score_is_cut_down(place):
    text = f"""score line(120, 60..62)
               rule "low": music[{place}].pitch = 60
               rule "fine": no_repeats(music)
               rule "high": music[{place}].pitch > 60"""
    assert solve(build_problem(text)).conflict == ["low", "high"]


def test_a_long_sum_keeps_its_values():
    text = "score line(70, [60, 62]) rule: sum(pitches(music)) = 70 * 60 + {}"
    assert [count_solutions(build_problem(text.format(more))).total() for more in (3, 4, 140)] == [0, 2415, 1]


def test_the_heavier_wish_wins_and_the_broken_one_is_named():
    text = """score line(4, 60..64)
              wish "high" weight 3 for n in music: n.pitch = 64
              wish "low" weight 1/2 for n in music: n.pitch = 60"""
    (result,) = solve(build_problem(text)).results
    assert (pitches(result.motif.notes), result.cost, result.broken_wishes) == ([64] * 4, 2, {"low": 4})


def test_the_best_is_the_true_maximum():
    text = """score line(6, 60..65) rule: distinct(pitches(music))
              maximise for a, b in pairs(music): distance(a, b)"""
    outcome = solve(build_problem(text), best=True)
    # The greatest total of steps through n numbers is n² // 2 - 1.
    assert outcome.is_complete and sum(map(abs, steps(pitches(outcome.results[0].motif.notes)))) == 17


def test_a_cancel_returns_the_best_so_far_and_progress_rises():
    shares = []
    outcome = solve(
        preset("chorale-melody"),
        results=50,
        progress=shares.append,
        cancelled=lambda: max(shares, default=0) > 0.05,
    )
    assert not outcome.is_complete and len(outcome.results) == 3
    assert shares == sorted(shares)


def test_the_time_limit_ends_a_search_that_would_take_years():
    outcome = solve(preset("chorale-melody", size=20), results=None, time_limit_seconds=0.3)
    assert not outcome.is_complete and outcome.conflict is None
    with pytest.raises(LimitError, match="at least"):
        count_solutions(preset("all-interval", size=24), time_limit_seconds=0.1).total()


def test_a_solver_that_timed_out_is_replaced_and_not_asked_again(monkeypatch):
    monkeypatch.setattr(learning, "_FIRST_PATIENCE_SECONDS", 1e-7)
    outcome = solve(preset("all-distance"), results=9)
    assert outcome.is_complete and len(outcome.results) == 4


def test_a_conflict_names_only_the_rules_that_cause_it():
    text = """score line(8, 60..72)
              rule "white": in_key(music, "C major")
              rule "steps": by_step(music)
              rule "climax": single_climax(music)
              rule "rising" for a, b in pairs(music): a.pitch < b.pitch
              rule "starts high": first(music).pitch > 65"""
    outcome = solve(build_problem(text))
    assert outcome.failure() == "There is no solution: the rules 'rising' and 'starts high' conflict."


@pytest.mark.parametrize(
    ("text", "conflict"),
    [
        ('score line(13, 60..71) rule "fine": true rule "row": distinct(pitches(music))', ["row"]),
        ('score sequence(note(duration: [2, 3]), note(start: 1)) rule "fine": true', []),
    ],
)
def test_a_conflict_of_one_rule_or_of_the_score_alone(text, conflict):
    assert solve(build_problem(text)).conflict == conflict


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"order": "firstfail"}, "first-fail"),
        ({"results": 0}, "1 to"),
        ({"time_limit_seconds": 0}, "more than 0"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(CuesmithError, match=words):
        solve(preset("all-distance"), **options)
