from itertools import combinations, product
from random import Random

import bpy
import pytest
import soundfile

from cuesmith.addon import api
from cuesmith.addon.host import audition
from cuesmith.addon.host.editors.plane import Plane, Stance
from support.editors import act, add_click_cue, chooser_of, switches
from support.listening import onsets

# Equation 2 of Vane and Cowan.
PAPER = {each for each in product(range(19), repeat=3) if 14 <= each[0] + 2 * each[1] + each[2] <= 18}
EIGHT = dict(zip("abcdefgh", (1, 2, 3, 4, 1, 2, 3, 4), strict=True))


def counts(scene):
    return api.cue_fit(scene, "Cue").counts


def bars(chooser):
    return {bar.spot.counts for bar in chooser.bars}


def overlap(first, second):
    return min(first.right, second.right) > max(first.left, second.left) and min(first.top, second.top) > max(
        first.bottom, second.bottom
    )


@pytest.fixture
def paper(scene):
    add_click_cue(scene, "a* b* c* d", 10, slack=1)
    return scene


def test_the_bars_are_the_papers_solutions_in_the_plane(paper):
    chooser = chooser_of(paper)
    columns, rows, *_ = chooser.window
    in_view = {
        each for each in PAPER if each[2] == counts(paper)[2] and each[0] in columns and each[1] in rows
    }
    assert bars(chooser) == in_view and counts(paper) in in_view and len(in_view) > 8
    assert chooser.plane.view.ways_text == "407 arrangements fit"


def test_a_bar_has_a_segment_for_each_part_to_one_scale(paper):
    chooser = chooser_of(paper)
    for bar in chooser.bars:
        (a, b, c), (left, per_beat) = bar.spot.counts, chooser.beat_axis(bar.cell)
        assert [part for part, _ in bar.segments] == [0, 1, 2, None]
        ends = [left + beats * per_beat for beats in (a, a + 2 * b, a + 2 * b + c, a + 2 * b + c + 4)]
        assert [x for _, x in bar.segments] == pytest.approx(ends, abs=0.5)
        assert left + 22 * per_beat < bar.cell.right


def test_moving_and_stepping_reach_every_solution_and_no_other(paper):
    view = chooser_of(paper).plane.view
    found, waiting = {view.counts}, [view.counts]
    while waiting:
        plane = Plane(view._replace(counts=waiting.pop()), Stance())
        moves = [
            *(plane.move(by) for by in ((1, 0), (-1, 0), (0, 1), (0, -1))),
            plane.step(2, 1),
            plane.step(2, -1),
        ]
        for reached in {next(move, plane.centre) for move in moves} - found:
            found.add(reached)
            waiting.append(reached)
    assert found == PAPER


def test_scrolling_shows_the_whole_plane_and_keeps_the_choice(paper):
    switches(chooser_size=(520, 190))
    chosen, seen = counts(paper), set()
    for by in [(0, 1)] * 8 + [(1, 0)] * 16 + [(-1, 0)] * 16 + [(0, -1)] * 8:
        seen |= bars(act(paper, "scroll", by))
    assert {each[0] for each in seen} == {each[0] for each in PAPER if each[2] == chosen[2]}
    assert {each[1] for each in seen} == {each[1] for each in PAPER if each[2] == chosen[2]}
    assert counts(paper) == chosen


def test_the_three_moves(paper):
    a, b, c = counts(paper)
    before = chooser_of(paper)
    after = act(paper, "move", (1, 0))
    assert counts(paper) == (a + 1, b, c) and after.window[:2] == before.window[:2]

    assert {each[2] for each in bars(act(paper, "step", 2, -1))} == {c - 1}
    assert counts(paper) == (a + 1, b, c - 1)

    turned = bars(act(paper, "turn", 2, False))
    assert (
        counts(paper) in turned
        and {each[1] for each in turned} == {b}
        and len({each[2] for each in turned}) > 2
    )
    assert counts(paper) == (a + 1, b, c - 1)

    act(paper, "best")
    assert counts(paper) == (a, b, c)


def test_turning_by_key_visits_every_pair_of_parts(paper):
    planes = (act(paper, "turn to next", 1, turn % 2 == 0).plane for turn in range(6))
    pairs = {frozenset((plane.stance.across, plane.stance.up)) for plane in planes}
    assert pairs == set(map(frozenset, combinations(range(3), 2)))


def test_a_choice_is_one_step_of_undo(paper):
    bpy.ops.ed.undo_push(message="Before")
    best = counts(paper)
    act(paper, "pick", (6, 2, 6))
    act(paper, "turn", 2, True)
    assert counts(paper) == (6, 2, 6)
    bpy.ops.ed.undo()
    assert counts(bpy.context.scene) == best and switches().show_chooser


def test_one_repeat_is_one_column(scene):
    add_click_cue(scene, "b* d", 10, slack=1)
    assert bars(chooser_of(scene)) == {(7,), (8,), (9,)}
    act(scene, "move", (1, 0))
    assert counts(scene) == (9,)
    assert "no arrangement" in act(scene, "move", (0, 1)).plane.stance.message


def test_eight_repeats_and_billions_of_solutions(scene):
    add_click_cue(scene, " ".join(f"{name}*" for name in EIGHT), 120, beats=EIGHT, slack=1)
    chooser, before = chooser_of(scene), counts(scene)
    assert (
        chooser.plane.view.ways_text.startswith(f"Over {chooser.plane.space.count // 10**9} billion")
        and len(chooser.parts) == 8
    )
    chooser = act(scene, "step", 7, 1)
    assert counts(scene)[2:] == (*before[2:7], before[7] + 1)
    for each in bars(chooser):
        assert 238 <= sum(count * beats for count, beats in zip(each, EIGHT.values(), strict=True)) <= 242


def test_each_section_between_hits_is_chosen_alone(scene):
    add_click_cue(scene, "a* b* @door c* d*", 14, hits={"door": 6 * 24}, slack=0)
    before = counts(scene)
    assert {each[2:] for each in bars(act(scene, "section", 1))} == {(16, 0), (12, 1), (8, 2), (4, 3), (0, 4)}
    act(scene, "pick", (*before[:2], 0, 4))
    assert counts(scene) == (*before[:2], 0, 4)
    assert act(scene, "section", 1).plane.view.section.label == "door to end"


def test_a_pinned_part_leaves_the_axes(paper):
    chooser_of(paper)
    api.pin_count(paper, "Cue", "a*", 3)
    chooser = chooser_of(paper)
    assert {each[0] for each in bars(chooser)} == {3} and len(bars(chooser)) > 5
    assert not [button for button in chooser.buttons if button.action[:2] in (("step", 0), ("turn", 0))]


def test_a_solution_that_misses_an_exact_hit_is_refused_with_the_reason(scene):
    cue = add_click_cue(scene, "a* d*", 8, slack=0)
    cue.score.min_bpm, cue.score.max_bpm = 115, 125
    api.add_hit(scene, cue, 24, name="knock", kind="BOUNDARY")
    before = counts(scene)
    stance = act(scene, "pick", (0, 4)).plane.stance
    assert counts(scene) == before and "knock" in stance.message and stance.refused == {(0, 4)}


@pytest.mark.parametrize(
    ("expression", "words"), [("d d d d", "at least 16 beats"), ("a* nothing", "nothing"), ("", "empty")]
)
def test_where_there_are_no_bars_it_says_why(scene, expression, words):
    assert "score cue" in chooser_of(scene).notice
    add_click_cue(scene, expression, 2)
    for action in (("best",), ("move", (1, 0)), ("listen",), ("third",)):
        chooser = act(scene, *action)
    assert words in chooser.notice and not chooser.bars


def test_listening_plays_the_bar_without_choosing_it(paper, monkeypatch):
    played, play = [], audition.play_file
    monkeypatch.setattr(
        audition, "play_file", lambda path, **options: (played.append(path), play(path, **options))
    )
    before = counts(paper)
    for heard in ((0, 8, 0), (2, 7, 0)):
        act(paper, "listen", heard)
    assert audition.current_handle() is not None and counts(paper) == before
    audition.stop()
    for path, beats in zip(played, (range(0, 17, 2), [0, 1, *range(2, 17, 2)]), strict=True):
        samples, rate = soundfile.read(path)
        assert list(onsets(samples, rate=rate)) == pytest.approx([beat / 2 for beat in beats], abs=0.002)


@pytest.mark.parametrize(
    "expression",
    [
        "(a* b)* c? (d | a | b)",
        "cycle(a b d)+ @x (c{1,3} | d)* a?",
        "(a* & c*) stretch(b, 3/2)* d",
        "d d d d d",
    ],
)
def test_any_run_of_buttons_keeps_a_tidy_frame_and_a_fit(scene, expression):
    add_click_cue(scene, expression, 10, hits={"x": 120} if "@" in expression else {})
    random = Random(expression)
    for _ in range(30):
        switches(chooser_size=(random.randrange(300, 1000), random.randrange(150, 400)))
        scale = random.choice((1.0, 1.25, 2.0))
        chooser = chooser_of(scene, scale=scale)
        places = [button.rect for button in chooser.buttons] + [bar.cell for bar in chooser.bars]
        assert chooser.bars and all(
            chooser.rect.contains(*each[:2]) and chooser.rect.contains(*each[2:]) for each in places
        )
        assert not any(overlap(*pair) for pair in combinations(places, 2))
        actions = [
            each.action for each in chooser.buttons if each.action[0] not in ("close", "listen", "update")
        ]
        actions += [("move", (0, 5)), ("move", (-1, 0)), ("third",), ("turn to next", 1, True)]
        action = random.choice([*actions, ("pick", random.choice(chooser.bars).spot.counts)])
        after = act(scene, *action, scale=scale)
        assert after.plane.is_chosen and not after.plane.stance.refused
        assert action[0] != "pick" or counts(scene) == action[1]


def test_a_packs_name_is_left_out_of_its_parts(scene):
    beats = {"calm_a1": 2, "calm_a2": 2, "calm_end_1": 1, "calm_end_2": 2}
    add_click_cue(scene, "cycle(calm_a1 calm_a2)+ (calm_end_1 | calm_end_2)", 10, beats=beats)
    wording = chooser_of(scene).plane.view.wording
    assert [wording.part(0), wording.part(1), wording.count(1, 1)] == ["cycle(a1 a2)+", "end_1|2", "end_2"]
