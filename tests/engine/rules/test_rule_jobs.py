import inspect
from fractions import Fraction

import pytest

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.rules.language.script import build_problem
from cuesmith.addon.engine.rules.recipe import Recipe, quoted, recipe_to_text
from cuesmith.addon.engine.rules.search import several
from cuesmith.addon.engine.rules.ticks import MAX_BARS, TICKS
from cuesmith.addon.engine.rules.values import effort
from cuesmith.addon.engine.score.notation import parse_motif
from support.rules import (
    CONSONANCES,
    WHITE_KEYS,
    bad_dissonances,
    crossings,
    end,
    is_passing,
    motifs,
    parallels,
    pitches,
    preset,
    sounding_pairs,
    steps,
    voice,
)

THEMES = [
    "E4:q E F G | G F E D | C C D E | D:q. C:e C:h",
    "r:q C4:e C#4 D4 Eb4 E4 F4 | F#4 G4:q. r:h",
    "6/8 A4:q B:e 3(C5:s D E) F:e E | G#4:q. A",
    "3/4; length 6; tune (strings): E5:q. D:e C:q | G:w; chords: r [E4 G4]*2 | r [F4 B4]*2; kick:q*6",
    "C4:w",
    "C4:e D4",
]


def top_line(motif):
    return voice(motif, "tune") or voice(motif, "piano")


def with_theme(job, theme, **settings):
    original = parse_motif(theme, name="theme")
    (motif,) = motifs(preset(job, theme=theme, **settings))
    assert (motif.length_beats, motif.metre) == (original.length_beats, original.metre)
    return original, motif


@pytest.mark.parametrize("theme", THEMES)
def test_a_variation_changes_the_tune_between_its_ends_and_nothing_else(theme):
    original, motif = with_theme("vary", theme)
    old, new = top_line(original), top_line(motif)
    assert old != new and (old[0].pitch, old[-1].pitch, end(old[-1])) == (
        new[0].pitch,
        new[-1].pitch,
        end(new[-1]),
    )
    assert all(abs(a.pitch - b.pitch) <= 5 for a, b in sounding_pairs(old, new))
    assert set(original.notes) - set(old) == set(motif.notes) - set(new)


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("side", ["below", "Above"])
def test_a_second_voice_is_consonant_and_independent(theme, side):
    original, motif = with_theme("second-voice", theme, side=side)
    tune, second = top_line(original), voice(motif, "second")
    assert set(motif.notes) == {*original.notes, *second}
    at_once = [(a, b) for a in tune for b in second if a.start_beats == b.start_beats]
    assert len(at_once) == len(second) and all(abs(a.pitch - b.pitch) % 12 in CONSONANCES for a, b in at_once)
    assert parallels(tune, second) == crossings(*(tune, second)[:: 1 if side == "below" else -1]) == []


@pytest.mark.parametrize("theme", THEMES)
def test_four_parts_sound_whole_triads_without_parallels(theme):
    original, motif = with_theme("harmonise", theme)
    tune, *lower = [top_line(original), *(voice(motif, name) for name in ("alto", "tenor", "bass"))]
    assert set(original.notes) <= set(motif.notes)
    assert parallels(tune, *lower) == crossings(tune, *lower) == []
    for notes in zip(*lower, strict=True):
        top = next(note for note in tune if note.start_beats == notes[0].start_beats)
        tones = pitches([top, *notes])
        shapes = [{(tone - root) % 12 for tone in tones} for root in tones]
        assert any(shape in ({0, 4, 7}, {0, 3, 7}, {0, 3, 6}) for shape in shapes)


def test_a_bell_over_the_last_bar_is_not_the_tune():
    theme = "tune: C4:q D E F | G F E D | C D E D | C:w; bell: r:w*3 r:h C6:e G6"
    original, motif = with_theme("vary", theme)
    assert voice(motif, "bell") == voice(original, "bell") and voice(motif, "tune") != voice(original, "tune")


def test_harmonisations_differ_in_many_notes_and_the_first_has_a_perfect_cadence():
    first, second = motifs(preset("harmonise", theme=THEMES[0]), results=2)
    assert [pitch % 12 for pitch in pitches(voice(first, "bass")[-2:])] == [7, 0]
    assert len(set(first.notes) - set(second.notes)) >= 10


@pytest.mark.parametrize("beats", ["1/4", "1", "2.37", "1531/480", "8"])
def test_a_bridge_has_its_length_and_steps_into_what_follows(beats):
    (motif,) = motifs(preset("bridge", beats=beats, before="C4 E G", after="F4 A"))
    assert motif.length_beats == sum(note.length_beats for note in motif.notes) == Fraction(beats)
    assert abs(motif.notes[-1].pitch - 65) in (1, 2)


def ticked(**choices):
    (motif,) = motifs(recipe_to_text(Recipe(**choices)))
    names = sorted({note.voice for note in motif.notes})
    return motif, [voice(motif, name) for name in names]


@pytest.mark.parametrize(
    ("metre", "bar_beats", "voices"), [("4/4", 4, 1), ("3/4", 3, 2), ("6/8", 3, 3), ("2/4", 2, 4)]
)
def test_the_rules_that_start_ticked_all_hold(metre, bar_beats, voices):
    motif, parts = ticked(metre=metre, voices=voices, bars=2, low="D4", high="E5", largest_leap=5)
    top = pitches(parts[0])
    assert motif.length_beats == 2 * bar_beats and len(parts) == voices
    assert {pitch % 12 for pitch in pitches(motif.notes)} <= WHITE_KEYS
    assert 62 <= min(top) <= max(top) <= 76 and top.count(max(top)) == 1
    assert all(abs(step) <= 5 for part in parts for step in steps(pitches(part)))
    assert top[-1] % 12 == parts[-1][-1].pitch % 12 == 0 and abs(top[-1] - top[-2]) in (1, 2)
    assert parallels(*parts) == crossings(*parts) == []
    assert not any(bad_dissonances(part, parts[-1]) for part in parts[:-1])


def test_four_long_voices_reach_their_climax_without_the_second_solver(monkeypatch):
    monkeypatch.setattr(several, "LearningSearch", None)
    _, parts = ticked(voices=4, bars=6, rhythm="beats")
    assert pitches(parts[0]).count(max(pitches(parts[0]))) == 1 and parallels(*parts) == []


def test_the_largest_recipe_is_within_the_step_budget(monkeypatch):
    def steps_for(bars):
        monkeypatch.setattr(effort, "_steps_left", effort.MAX_STEPS)
        text = recipe_to_text(Recipe(rules=list(TICKS), voices=4, bars=bars))
        inspect.unwrap(build_problem)(text)
        return effort.MAX_STEPS - effort._steps_left

    # From here on every bar costs about the same.
    five, six = steps_for(5), steps_for(6)
    assert six + (MAX_BARS - 6) * (six - five) < 0.9 * effort.MAX_STEPS


def test_ticked_chords_are_followed():
    _, (line,) = ticked(rules=["chord_progression"], progression="Am F", rhythm="beats")
    for note in line:
        tones = [{9, 0, 4}, {5, 9, 0}][note.start_beats // 4 % 2]
        assert note.pitch % 12 in tones or (note.start_beats % 4 and is_passing(note, line))


def test_a_ticked_canon_holds_up_to_the_last_bar():
    _, (leader, follower) = ticked(rules=["key", "canon", "consonance"], voices=2, bars=3, canon_semitones=-7)
    imitation = [note[:3] for note in follower if note.start_beats < 8]
    assert imitation == [
        (n.start_beats + 4, n.length_beats, n.pitch - 7) for n in leader if n.start_beats < 4
    ]
    assert bad_dissonances(leader, follower) == []


def test_a_rule_that_conflicts_is_named_and_can_become_a_wish():
    choices = {"bars": 1, "rhythm": "beats", "low": "F4", "high": "A4"}
    with pytest.raises(AssertionError, match="'Range' and 'Cadence' conflict"):
        ticked(rules=["range", "cadence"], **choices)
    _, (line,) = ticked(rules=["cadence"], wishes=["range"], **choices | {"low": "D4"})
    assert line[-1].pitch % 12 == 0 and all(62 <= pitch <= 69 for pitch in pitches(line[:-1]))


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"low": "H4"}, "'H4' cannot end a range"),
        ({"low": "C6"}, "downwards"),
        ({"rules": ["kee"]}, "Did you mean 'key'"),
        ({"rules": ["canon"], "voices": 4}, "5 bars or more"),
        ({"rules": ["chord_progression"], "progression": 'I") rule: false #'}, "not a chord"),
        ({"bars": 0}, "1 to 32"),
    ],
)
def test_a_bad_recipe_is_refused(choices, words):
    with pytest.raises(CuesmithError, match=words):
        recipe_to_text(Recipe(**choices))


def test_quoted_text_stays_text():
    name = 'a" \\ “b” ＼ rule: false'
    (motif,) = motifs(f"score note(voice: {quoted(name)})")
    assert motif.notes[0].voice == name
