from collections import Counter
from fractions import Fraction
from itertools import pairwise, permutations

import pytest

from cuesmith.addon.engine.rules.presets import preset_names, preset_summary
from cuesmith.addon.engine.rules.search.solve import ORDERS, count_solutions
from support.rules import (
    WHITE_KEYS,
    bad_dissonances,
    crossings,
    end,
    motifs,
    parallels,
    pitches,
    preset,
    steps,
    voice,
)

CANTUS = [62, 65, 64, 62, 67, 65, 69, 67, 65, 64, 62]


def is_all_interval(row):
    size = len(row)
    is_permutation = sorted(row) == list(range(size))
    return is_permutation and len({step % size for step in steps(row)}) == size - 1 and row[0] == 0


def test_there_are_3856_all_interval_rows():
    problem = preset("all-interval", size="12")
    rows = [tuple(pitch - 60 for pitch in pitches(motif.notes)) for motif in motifs(problem, results=None)]
    assert len(rows) == len(set(rows)) == 3856
    assert all(is_all_interval(row) and row[-1] == 6 for row in rows)
    assert [count_solutions(problem, order=order).total() for order in ORDERS] == [3856, 3856]


@pytest.mark.parametrize("size", range(2, 9))
def test_short_all_interval_rows_match_brute_force(size):
    rows = [row for row in permutations(range(size)) if row[-1] * 2 == size and is_all_interval(row)]
    assert count_solutions(preset("all-interval", size=size)).total() == len(rows)


def test_the_papers_variant_has_four_solutions():
    found = {tuple(pitches(motif.notes)) for motif in motifs(preset("all-distance"), results=None)}
    assert found == {row for row in permutations(range(60, 64)) if len(set(map(abs, steps(row)))) == 3}
    assert len(found) == 4


def fux_by_plain_search(line=()):
    place = len(line)
    if place == 11:
        if 15 <= sum(map(abs, steps(line))) <= 30:
            yield line
        return
    perfect_so_far = sum(abs(a - b) in (7, 12) for a, b in zip(line, CANTUS, strict=False))
    for pitch in range(60, 77):
        above = pitch - CANTUS[place]
        is_perfect = abs(above) in (7, 12)
        if (
            (pitch % 12 == 1 if place == 9 else pitch % 12 in WHITE_KEYS)
            and not (place == 8 and pitch % 12 == 0)
            and abs(above) in (3, 4, 7, 8, 9, 12, 15, 16)
            and perfect_so_far + is_perfect <= 4
            and (place not in (0, 10) or above in (7, 12))
            and (not line or abs(pitch - line[-1]) in (1, 2, 3, 4, 5, 7, 12))
            and not (line and is_perfect and (pitch - line[-1]) * (CANTUS[place] - CANTUS[place - 1]) > 0)
        ):
            yield from fux_by_plain_search((*line, pitch))


def test_fux_has_the_151_solutions_of_a_plain_search():
    found = motifs(preset("fux-first-species"), results=None)
    assert {tuple(pitches(voice(motif, "counterpoint"))) for motif in found} == set(fux_by_plain_search())
    assert len(found) == 151
    assert all(pitches(voice(motif, "cantus")) == CANTUS for motif in found)


def test_chorale_melodies_keep_the_papers_rules():
    melodies = [tuple(pitches(motif.notes)) for motif in motifs(preset("chorale-melody"), results=8)]
    assert len(set(melodies)) == 8
    for melody in melodies:
        assert len(melody) == 9 and 57 <= min(melody) <= max(melody) <= 69
        assert max(map(abs, steps(melody))) <= 5 and melody.count(max(melody)) == 1


@pytest.mark.parametrize("size", [9, 24])
def test_chorale_melodies_are_counted_exactly(size):
    total = 0
    for top in range(13):
        ways = Counter({(pitch, pitch == top): 1 for pitch in range(top + 1)})
        for _ in range(size - 1):
            before, ways = ways, Counter()
            for (last, has_peaked), number in before.items():
                for pitch in range(max(0, last - 5), min(top - has_peaked, last + 5) + 1):
                    ways[pitch, has_peaked or pitch == top] += number
        total += sum(number for (_, has_peaked), number in ways.items() if has_peaked)
    assert count_solutions(preset("chorale-melody", size=size)).total() == total


def test_the_canon_is_dissonant_only_on_passing_notes():
    rhythms = set()
    for motif in motifs(preset("canon"), results=2):
        leader, follower = voice(motif, "leader"), voice(motif, "follower")
        assert len(leader) == 16
        assert [(n.start_beats + 4, n.length_beats, n.pitch - 12) for n in leader] == [
            n[:3] for n in follower
        ]
        assert all(end(a) == b.start_beats for a, b in pairwise(leader))
        assert {note.length_beats for note in leader} == {Fraction(1, 2), 1, 2}
        assert bad_dissonances(leader, follower) == parallels(leader, follower) == []
        assert any(bad_dissonances([a], [b]) for a in leader for b in follower)
        rhythms.add(tuple(note.length_beats for note in leader))
    assert len(rhythms) == 2


@pytest.mark.parametrize(("key", "tonic"), [("C major", 0), ("G minor", 7)])
def test_eight_bars_in_four_parts(key, tonic):
    (motif,) = motifs(preset("four-parts", key=key))
    parts = [voice(motif, name) for name in ("soprano", "alto", "tenor", "bass")]
    assert motif.length_beats == 32 and [len(part) for part in parts] == [32] * 4
    assert parallels(*parts) == crossings(*parts) == []
    chords = [{(note.pitch - tonic) % 12 for note in chord} for chord in zip(*parts, strict=True)]
    for chord in chords:
        shapes = [{(tone - root) % 12 for tone in chord} for root in chord]
        assert any(shape in ({0, 4, 7}, {0, 3, 7}, {0, 3, 6}) for shape in shapes)
    assert chords[-2] == {7, 11, 2} and chords[0] == chords[-1] >= {0, 7}
    assert parts[0][-1].pitch % 12 == parts[3][-1].pitch % 12 == tonic


def test_every_preset_says_what_it_is():
    assert {"all-interval", "fux-first-species", "chorale-melody", "canon"} <= set(preset_names())
    assert all(map(preset_summary, preset_names()))
