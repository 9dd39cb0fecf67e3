"""What is promised of every pack that comes with Cuesmith."""

import random
from itertools import groupby, product

import pytest

from cuesmith.addon.engine.expression.arrange import arrange
from cuesmith.addon.engine.expression.plan import compile_expression
from cuesmith.addon.engine.expression.transforms import is_pitched
from cuesmith.addon.engine.packs.keys import semitones_to
from cuesmith.addon.engine.packs.layout import Spot
from cuesmith.addon.engine.packs.material import pack_material
from cuesmith.addon.engine.score.pitch import PITCH_CLASS_NAMES
from support.packs import PACK_NAMES, Scorer, built_in_pack

every_pack = pytest.mark.parametrize("name", PACK_NAMES)


def pitched(motifs):
    return [note for motif in motifs for note in motif.notes if is_pitched(note)]


def test_there_are_enough():
    assert {"chase", "documentary-pulse", "playful", "tender", "tension", "wonder"} < set(PACK_NAMES)
    assert len(PACK_NAMES) >= 8


@every_pack
def test_a_pack_has_every_part(name):
    pack = built_in_pack(name)
    assert pack.header.licence == "CC0-1.0"
    assert all(pack.parts.values())
    music = [*pack.parts["loop"], *pack.parts["finale"]]
    assert len({motif.notes for motif in music}) == len(music) >= 16
    assert all(len({note.voice for note in motif.notes}) >= 2 for motif in music)
    assert {note.voice for motifs in pack.parts.values() for motif in motifs for note in motif.notes} == set(
        pack.voices
    )


def possible_beats(plan, most_beats):
    """By trying every count."""
    ranges = [
        range(each.min, (most_beats // 12 if each.max is None else each.max) + 1) for each in plan.unknowns
    ]
    return sorted({float(plan.length_beats(counts)) for counts in product(*ranges)})


@every_pack
def test_every_length_from_5_seconds_to_10_minutes_has_a_solution(name):
    """Each expression serves a stretch of lengths. What it can make, bent by 15%, leaves no gap there."""
    scorer = Scorer(built_in_pack(name))
    lengths = [step / 24 for step in range(5 * 24, 60 * 24)] + [step / 2 for step in range(120, 1201)]
    reached = 5
    for expression, run in groupby(lengths, scorer.layout.expression):
        assert expression.split()[-1] in scorer.outline.ending
        first, *_, last = list(run) * 2
        plan, reached = compile_expression(expression, scorer.motifs), min(reached, first)
        for beats in possible_beats(plan, round(last * scorer.bpm / 50)):
            seconds = beats * 60 / scorer.bpm
            if seconds / 1.15 <= reached:
                reached = max(reached, seconds / 0.85)
        assert reached >= last, expression
        reached = last
    assert reached == 600


def random_cut(dice):
    seconds = round(5 * 120 ** dice.random() * 24) / 24
    count, marked_share = dice.choice((0, 1, 3, 10, 100)), dice.choice((0, 0.2, 1))
    frames = {dice.randrange(1, round(seconds * 24)) for _ in range(count)}
    frames |= {frame + 3 for frame in sorted(frames)[:2] if frame + 3 < seconds * 24 - 1}
    return seconds, [Spot(frame / 24, dice.random() < marked_share) for frame in sorted(frames)]


@every_pack
def test_any_cut_fits_and_ends_on_the_ending(name):
    scorer, dice = Scorer(built_in_pack(name)), random.Random(name)
    for seconds, spots in [(5, []), (600, []), (1 / 24, []), *(random_cut(dice) for _ in range(10))]:
        plan, hits, fit = scorer.fit(seconds, spots)
        score = arrange(plan, fit.counts)
        last = [block for block in score.blocks if block.layer == 0][-1]
        assert last.motif in scorer.outline.ending
        assert fit.tempo.beats_to_seconds(float(last.start_beats + last.length_beats)) == pytest.approx(
            seconds
        )
        starts = [fit.tempo.beats_to_seconds(float(block.start_beats)) for block in score.blocks]
        for hit in (hit for hit in hits if hit.kind == "boundary"):
            assert min(abs(start - hit.seconds) for start in starts) < 0.001
        if seconds >= 5:
            assert all(0.8 < point.bpm / scorer.bpm < 1.2 for point in fit.tempo.points)


@every_pack
def test_no_stinger_is_a_semitone_from_anything_it_can_fall_over(name):
    parts = built_in_pack(name).parts
    stings = {note.pitch % 12 for note in pitched(parts["sting"])}
    others = {note.pitch % 12 for motifs in parts.values() for note in pitched(motifs)}
    assert stings and not {(a - b) % 12 for a in stings for b in others} & {1, 11}


@every_pack
def test_no_semitone_or_minor_ninth_lasts_a_beat(name):
    for motif in (motif for motifs in built_in_pack(name).parts.values() for motif in motifs):
        held = [note for note in pitched([motif]) if note.length_beats >= 1]
        for low, high in product(held, repeat=2):
            if high.pitch - low.pitch in (1, 13, 25):
                end = min(note.start_beats + note.length_beats for note in (low, high))
                assert end - max(low.start_beats, high.start_beats) < 1, motif.name


@every_pack
def test_every_ending_comes_home_in_every_key(name):
    pack = built_in_pack(name)
    endings = pack._replace(
        parts=dict.fromkeys(pack.parts, ()) | {"loop": pack.parts["sting"], "ending": pack.parts["ending"]}
    )
    for tonic, key in enumerate(PITCH_CLASS_NAMES):
        outline, motifs = pack_material(endings, "", semitones_to(key, pack.header.key))
        for ending in (motifs[each] for each in outline.ending):
            last_bar = ending.length_beats - ending.metre.bar_beats
            heard = [
                note.pitch for note in pitched([ending]) if note.start_beats + note.length_beats > last_bar
            ]
            assert min(heard) % 12 == tonic
    assert all(21 + 5 <= note.pitch <= 108 - 6 for motifs in pack.parts.values() for note in pitched(motifs))
