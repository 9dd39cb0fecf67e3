"""Rules on a score with unknown rhythm, pitch and number of notes, against brute force."""

from itertools import accumulate, pairwise, product
from random import Random
from typing import NamedTuple

import pytest

from cuesmith.addon.engine.rules.language.script import build_problem
from cuesmith.addon.engine.rules.search import several
from cuesmith.addon.engine.rules.search.solve import ORDERS, count_solutions, solve

SCORE = """
let a = line(1..3, [60, 62, 67], [1, 2], voice: "a")
let b = sequence(optional(note([55, 60], 3/2)), note([59, 60], 2), voice: "b")
score together(a, b)
"""


class N(NamedTuple):
    start: float
    end: float
    pitch: int


def laid_out(notes):
    times = accumulate((duration for _, duration in notes), initial=0)
    return tuple(N(*span, pitch) for span, (pitch, _) in zip(pairwise(times), notes, strict=True))


EVERY_PIECE = [
    (laid_out(a), laid_out([*lead, (pitch, 2)]))
    for size in (1, 2, 3)
    for a in product(product((60, 62, 67), (1, 2)), repeat=size)
    for lead in ([], [(55, 1.5)], [(60, 1.5)])
    for pitch in (59, 60)
]


def ps(notes):
    return [note.pitch for note in notes]


def meeting(a, b):
    return [(x, y) for x in a for y in b if x.start < y.end and y.start < x.end]


TRUTHS = {
    "length(a) > b.count": lambda a, b: len(a) > len(b),
    "a.end = music.end": lambda a, b: a[-1].end >= b[-1].end,
    "distinct(pitches(music))": lambda a, b: len(set(ps(a + b))) == len(a + b),
    "a[1].pitch > 60": lambda a, b: len(a) > 1 and a[1].pitch > 60,
    "b[-2].pitch != 60": lambda a, b: len(b) > 1 and b[0].pitch != 60,
    "notes(music)[2].pitch = 60": lambda a, b: ps(a + b)[2:3] == [60],
    "a[b.count].duration = 2": lambda a, b: len(a) > len(b) and a[len(b)].end - a[len(b)].start == 2,
    "first(b).pitch = last(a).pitch": lambda a, b: b[0].pitch == a[-1].pitch,
    "mean(pitches(a)) <= 62.5": lambda a, b: sum(ps(a)) / len(a) <= 62.5,
    "max(pitches(a)) - min(pitches(b)) in [1, 7]": lambda a, b: max(ps(a)) - min(ps(b)) in (1, 7),
    "sum([n.duration * (n.pitch - 60) for n in a]) >= 9": lambda a, b: (
        sum((n.end - n.start) * (n.pitch - 60) for n in a) >= 9
    ),
    "single_climax(a)": lambda a, b: ps(a).count(max(ps(a))) == 1,
    "has_one_highest(pitches(b))": lambda a, b: ps(b) != [60, 60],
    "consonant(music)": lambda a, b: all(
        abs(x.pitch - y.pitch) % 12 in (0, 3, 4, 7, 8, 9) for x, y in meeting(a, b)
    ),
    "length(simultaneous(a, b)) = 3": lambda a, b: len(meeting(a, b)) == 3,
    "[overlap(x, y) implies x.pitch > y.pitch for x in a for y in b]": lambda a, b: all(
        x.pitch > y.pitch for x, y in meeting(a, b)
    ),
    "by_step(music)": lambda a, b: all(abs(q - p) in (1, 2) for v in (a, b) for p, q in pairwise(ps(v))),
    "[n.pitch = 60 for n in on_beats(music, [0, 2])]": lambda a, b: all(
        n.pitch == 60 for n in a + b if n.start % 4 in (0, 2)
    ),
    "count([n.pitch = 60 for n in sounding(music, 2)]) = 1": lambda a, b: (
        sum(n.pitch == 60 for n in a + b if n.start <= 2 < n.end) == 1
    ),
    "[x.pitch - y.pitch < 5 for x, y in same_place(a, b)]": lambda a, b: all(
        x.pitch - y.pitch < 5 for x, y in zip(a, b, strict=False)
    ),
    '[x.pitch < y.pitch for x, y in match(a, "x * y")]': lambda a, b: len(a) < 2 or a[0].pitch < a[-1].pitch,
    'any([x.pitch = 62 for x in match(a, "* x ?")])': lambda a, b: ps(a)[-2:-1] == [62],
    "any([n.next.pitch - n.previous.pitch = 2 for n in a])": lambda a, b: ps(a)[::2] == [60, 62],
    "any([n.index = 1 and n.pitch = 60 for n in music])": lambda a, b: 60 in ps(a[1:2] + b[1:2]),
    "last(a).bar = 2": lambda a, b: a[-1].start >= 4,
    "pitches(a) = pitches(b)": lambda a, b: ps(a) == ps(b),
    "[n.pitch for n in a if n.duration = 1] = [62, 60]": lambda a, b: (
        [n.pitch for n in a if n.end - n.start == 1] == [62, 60]
    ),
    "(if b.count = 2 then first(a) else last(a)).pitch = 67": lambda a, b: a[len(b) - 2].pitch == 67,
    "palindrome(pitches(a))": lambda a, b: ps(a) == ps(a)[::-1],
    "cycle(durations(a), 2)": lambda a, b: len(a) < 3 or a[0].end == a[2].end - a[2].start,
    "series(durations(a))": lambda a, b: len(a) < 3 or len({n.end - n.start for n in a}) == 1,
    "contour(pitches(a), [1, 3, 2])": lambda a, b: (
        (len(a) < 2 or a[1].pitch > a[0].pitch) and (len(a) < 3 or a[2].pitch < a[1].pitch)
    ),
}
JOINS = {
    "({}) and ({})": lambda p, q: p and q,
    "({}) or ({})": lambda p, q: p or q,
    "({}) implies ({})": lambda p, q: not p or q,
    "not (({}) or ({}))": lambda p, q: not (p or q),
    "all({}) = all({})": lambda p, q: p == q,
}


def piece_of(result):
    notes = [(n.voice, N(n.start_beats, n.start_beats + n.length_beats, n.pitch)) for n in result.motif.notes]
    return tuple(tuple(note for voice, note in notes if voice == name) for name in "ab")


def random_truth(random, depth):
    if not depth:
        return random.choice(list(TRUTHS.items()))
    form, join = random.choice(list(JOINS.items()))
    (left, p), (right, q) = random_truth(random, depth - 1), random_truth(random, random.randrange(depth))
    return form.format(left, right), lambda a, b: join(p(a, b), q(a, b))


@pytest.mark.parametrize("text", TRUTHS)
def test_a_rule_picks_the_pieces_that_brute_force_picks(text):
    expected = {piece for piece in EVERY_PIECE if TRUTHS[text](*piece)}
    assert 0 < len(expected) < len(EVERY_PIECE)
    problem = build_problem(f"{SCORE} rule: {text}")
    assert [count_solutions(problem, order=order).total() for order in ORDERS] == [len(expected)] * 2
    problem = build_problem(f"{SCORE} rule: {text} rule: first(a).duration = 1 and last(b).pitch = 60")
    listed = set(map(piece_of, solve(problem, results=None).results))
    assert listed == {(a, b) for a, b in expected if a[0].end == 1 and b[-1].pitch == 60}


@pytest.mark.parametrize("seed", range(40))
def test_each_search_finds_the_cheapest_pieces_under_random_rules(seed, monkeypatch):
    random = Random(seed)
    if seed % 2:
        monkeypatch.setattr(several, "_suits_beam", lambda task: False)
    rules = [random_truth(random, 2) for _ in range(3)]
    wishes = [(random.randint(1, 5), *random_truth(random, 1)) for _ in range(4)]
    lines = [f'rule "{place}": {text}' for place, (text, _) in enumerate(rules)]
    lines += [f"wish weight {weight}: {text}" for weight, text, _ in wishes]
    problem = build_problem(SCORE + "\n".join(lines))

    def allowed(places):
        return [piece for piece in EVERY_PIECE if all(rules[place][1](*piece) for place in places)]

    costs = {
        piece: sum(weight for weight, _, holds in wishes if not holds(*piece)) for piece in allowed(range(3))
    }
    assert count_solutions(problem).total() == len(costs)
    outcome = solve(problem, results=3, best=True, seed=seed)
    assert [result.cost for result in outcome.results] == sorted(costs.values())[:3]
    assert all(costs[piece_of(result)] == result.cost for result in outcome.results)
    assert len(set(map(piece_of, outcome.results))) == len(outcome.results)
    if not costs:
        named = set(map(int, outcome.conflict))
        assert not allowed(named) and all(allowed(named - {place}) for place in named)
