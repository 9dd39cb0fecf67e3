from fractions import Fraction
from itertools import product
from math import comb
from random import Random

import pytest

from cuesmith.addon.engine.errors import LimitError
from cuesmith.addon.engine.expression.arrange import arrange
from cuesmith.addon.engine.fitting.solutions import SolutionSpace
from support.expressions import BEATS, RandomExpression
from support.plans import plan_of

TABLE_4 = [(14, 0, 0), (0, 8, 0), (0, 0, 17), (6, 2, 6), (5, 2, 5), (3, 5, 2)]


@pytest.fixture
def paper():
    return SolutionSpace(plan_of("a*b*c*d", a=1, b=2, c=1, d=4), 0, 20, 18, 22)


def random_space(seed):
    random = Random(seed)
    expression = RandomExpression(random)
    plan = plan_of(expression.text, **BEATS)
    least = expression.beats([low for low, _ in expression.ranges])
    target = min(least + Fraction(random.randint(0, 12), 2), 10)
    low, high = target - Fraction(random.randint(0, 8), 2), target + Fraction(random.randint(0, 4), 2)
    return expression, SolutionSpace(plan, 0, target, low, high), low, high


def test_the_papers_example_has_407_solutions_with_table_4_among_them(paper):
    listed = [solution.counts for solution in paper]
    assert paper.count == len(set(listed)) == len(listed) == 407
    assert set(TABLE_4) <= set(listed)


def test_ranking_is_by_tempo_change_and_then_by_balance(paper):
    def rank(counts):
        parts = [counts[0], 2 * counts[1], counts[2]]
        return abs(sum(parts) - 16), sum(Fraction(part, sum(parts)) ** 2 for part in parts)

    ranks = [rank(solution.counts) for solution in paper]
    assert ranks == sorted(ranks)
    assert paper.ranked(1)[0] == ((5, 3, 5), 20)


@pytest.mark.parametrize("seed", range(120))
def test_random_expressions_agree_with_brute_force(seed):
    expression, space, low, high = random_space(seed)
    expected = expression.solutions(low, high)
    listed = list(space)
    assert space.count == len(listed) == len(expected), expression.text
    assert {tuple(expression.play(counts)) for counts, _ in listed} == expected
    assert bool(space.reason) == (not expected)
    distances = [abs(beats - Fraction(space.target_beats).limit_denominator(1000)) for _, beats in listed]
    assert distances == sorted(distances)
    for counts, beats in listed[:3]:
        score = arrange(space.plan, counts)
        heard = [(block.motif, block.length_beats) for block in score.blocks if block.layer == 0]
        assert heard == [each[2:] for each in expression.play(counts)]
        assert score.length_beats == beats


@pytest.mark.parametrize("seed", range(120))
def test_random_slices_agree_with_brute_force(seed):
    expression, space, low, high = random_space(seed)
    for centre, _ in space.ranked(2):
        for x, y in product(space.axes, repeat=2):
            ranges = [
                range(least, (12 if most is None else most) + 1) if at in (x, y) else [centre[at]]
                for at, (least, most) in enumerate(expression.ranges)
            ]
            played = (tuple(expression.play(counts)) for counts in product(*ranges))
            expected = {heard for heard in played if low <= sum(each[3] for each in heard) <= high}
            cells = space.slice(centre, x, y)
            assert len(cells) == len(expected), (expression.text, centre, x, y)
            assert {tuple(expression.play(cell.counts)) for cell in cells} == expected
            assert centre in [cell.counts for cell in cells]


@pytest.mark.parametrize("seed", range(60))
def test_the_nearest_lengths_agree_with_brute_force(seed):
    expression, space, low, high = random_space(seed)
    lengths = {sum(each[3] for each in heard) for heard in expression.solutions(0, 12)}
    shorter, longer = space.nearest
    assert shorter == max((beats for beats in lengths if 0 < beats < low), default=None)
    assert (longer if longer and longer <= 12 else None) == min(
        (b for b in lengths if b > high), default=None
    )


def test_a_count_beyond_64_bits_is_exact():
    space = SolutionSpace(plan_of("a*" * 16, a=1), 0, 600, 600, 600)
    assert space.count == comb(615, 15) > 2**64


def test_bounds_are_inclusive_after_floating_point():
    space = SolutionSpace(plan_of("a*", a=Fraction(1, 10)), 0, 0.5, 0.1 + 0.2, 0.1 + 0.7)
    assert sorted(counts[0] for counts, _ in space) == [3, 4, 5, 6, 7, 8]


def test_pins_narrow_the_space(paper):
    pinned = SolutionSpace(paper.plan, 0, 20, 18, 22, pinned={paper.plan.unknowns[1].key: 2})
    assert pinned.axes == (0, 2)
    assert {each.counts for each in pinned} == {each.counts for each in paper if each.counts[1] == 2}


def test_stepping_out_of_the_plane_finds_the_nearest_solution(paper):
    assert paper.step((6, 2, 6), 1, 1, 0, 2) == (6, 3, 6)
    assert paper.step((0, 0, 17), 1, 1, 0, 2) == (0, 1, 16)
    assert paper.step((0, 0, 17), 1, -1, 0, 2) is None
    assert paper.step((0, 9, 0), 1, 1, 0, 2) is None


def test_stepping_passes_over_empty_planes():
    space = SolutionSpace(plan_of("a* b* c*", a=4, b=8, c=1), 0, 16, 16, 16)
    assert space.step((2, 1, 0), 2, 1, 0, 1) == (1, 1, 4)


def test_reach_gives_the_part_of_a_slice_around_its_centre(paper):
    whole = paper.slice((6, 2, 6), 0, 2)
    assert paper.slice((6, 2, 6), 0, 2, reach=2) == [c for c in whole if max(abs(c.x - 6), abs(c.y - 6)) <= 2]


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("d*", "nearest lengths are 8 and 12 beats"),
        ("d{3} d*", "at least 12 beats"),
        ("d{1,2}", "at most 8 beats"),
    ],
)
def test_with_no_solution_the_reason_gives_the_nearest_lengths(expression, words):
    space = SolutionSpace(plan_of(expression, d=4), 0, 10, 9, 11)
    assert space.count == 0
    assert words in space.reason


def test_too_many_lengths_are_refused():
    with pytest.raises(LimitError, match="lengths"):
        SolutionSpace(plan_of("a*", a=1), 0, 1e6, 1e6, 1e6)
