"""Sync, as Blender's own mixdown has it."""

import random

import numpy as np
import pytest

from cuesmith.addon import api
from cuesmith.addon.host import compat
from support.mixdown import frame_rate, heard_frames, miss_ms
from support.scenes import add_click_motifs, add_markers, add_shots, shift

RATES = [(24, 1.001), (25, 1), (30, 1.001), (60, 1)]


def integrated_beat_seconds(points, beats):
    """When each beat falls, by summing the tempo in small steps."""
    seconds = np.linspace(0, points[-1][0] + 2, 400_001)
    bpm = np.interp(seconds, *zip(*points, strict=True))
    elapsed = np.concatenate([[0], np.cumsum((bpm[1:] + bpm[:-1]) / 120 * np.diff(seconds))])
    return np.interp(beats, elapsed, seconds)


@pytest.mark.parametrize("minutes_in", [0, 10])
@pytest.mark.parametrize(("fps", "fps_base"), RATES)
def test_notes_follow_the_tempo_curve_and_end_on_the_marker(scene, tmp_path, fps, fps_base, minutes_in):
    scene.render.fps, scene.render.fps_base = fps, fps_base
    start = 7 + minutes_in * 60 * fps
    end = start + 9 * fps + 5
    add_markers(scene, start=start, end=end)
    add_click_motifs(scene)
    cue = api.add_cue(scene, "Ramp", start="start", end="end", expression="a*", bpm=100)
    api.add_tempo_point(scene, cue, 10, 150)
    api.add_hit(scene, cue, "end", kind="NONE")
    assert api.render(scene) == ["Ramp"]

    fit = api.cue_fit(scene, cue)
    points = [*fit.tempo.points, (12, fit.tempo.points[-1].bpm)]
    expected = start + integrated_beat_seconds(points, np.arange(int(fit.length_beats) + 1)) * frame_rate(
        scene
    )
    heard = heard_frames(scene, tmp_path / "mix.wav", start - 3, end + 12)
    assert len(heard) == fit.length_beats
    assert np.abs(heard - expected[:-1]).max() / frame_rate(scene) < 0.001
    assert miss_ms(scene, expected[-1:], end) < 1


def test_a_cue_can_start_between_two_frames(scene, tmp_path):
    add_click_motifs(scene)
    api.add_cue(scene, "Late", start=10.4, end=58.4, expression="a*")
    api.render(scene)
    heard = heard_frames(scene, tmp_path / "mix.wav", 1, 70)
    assert max(miss_ms(scene, heard, frame) for frame in (10.4, 22.4, 34.4, 46.4)) < 1


def test_a_one_off_motif_starts_on_its_hit(scene, tmp_path):
    add_click_motifs(scene)
    cue = api.add_cue(scene, "Sting", start=1, end=97, expression="b*")
    api.add_hit(scene, cue, 32, motif="a")
    api.render(scene)
    assert heard_frames(scene, tmp_path / "mix.wav", 0, 100) == pytest.approx([1, 25, 32, 49, 73], abs=0.02)


def re_edit(scene, shots, dice):
    """A ripple trim, a roll, or a move of the whole cut. Any shot may get as short as three frames."""
    index = dice.randrange(len(shots) - 1)
    lengths = [compat.right_frame(shot) - compat.left_frame(shot) for shot in shots]
    start = compat.left_frame(shots[0])
    kind = dice.choice(["ripple", "ripple", "roll", "move"])
    if kind == "ripple":
        lengths[index] = dice.choice([dice.randint(3, 30), *(dice.randint(30, 150) for _ in range(9))])
    elif kind == "roll":
        both = lengths[index] + lengths[index + 1]
        lengths[index] = min(max(lengths[index] + dice.randint(-24, 24), 3), both - 3)
        lengths[index + 1] = both - lengths[index]
    else:
        start = dice.randint(5, 300)
    for shot in shots:
        shift(shot, 10_000 + 1000 * shots.index(shot) - compat.left_frame(shot))
    for shot, length in zip(shots, lengths, strict=True):
        setattr(shot, compat.RIGHT_HANDLE, compat.left_frame(shot) + length)
        shift(shot, start - compat.left_frame(shot))
        shot.channel = 1
        start += length


def test_every_hard_hit_is_met_or_reported_over_200_re_edits(scene, tmp_path):
    scene.render.fps, scene.render.fps_base = 24, 1.001
    shots = add_shots(scene, 10, 70, 140, 190, 260, 330, 400)
    api.add_motif(scene, "a", "C4:q", instrument="click")
    api.add_motif(scene, "b", "C5:q C5", instrument="click")
    cuts = {f"cut{index}": api.strip_edge(shots[index], "start") for index in range(1, 6)}
    cue = api.add_cue(
        scene,
        "Cut",
        start=api.strip_edge(shots[0], "start"),
        end=api.strip_edge(shots[-1], "end"),
        expression="a* @cut1 a+ @cut3 b a* @cut5 a+",
        hits=cuts,
    )
    for name in ("cut2", "cut4"):
        cue.hits[name].kind = "BEAT"
    api.render(scene)
    dice, conflicts, worst_ms = random.Random(3), 0, 0.0
    for _ in range(200):
        re_edit(scene, shots, dice)
        last_good = cue.render.sound.filepath
        report = api.update(scene)
        if report.errors:
            conflicts += 1
            assert any(word in report.errors["Cut"] for word in cuts), report.errors
            assert api.cue_strips(scene, cue)[0].sound.filepath == last_good
            continue
        heard = heard_frames(
            scene, tmp_path / "mix.wav", compat.left_frame(shots[0]) - 2, compat.right_frame(shots[-1])
        )
        worst_ms = max(worst_ms, *(miss_ms(scene, heard, compat.left_frame(shot)) for shot in shots))
        api.clean_up()
    print(f"{conflicts} conflicts; worst miss {worst_ms:.3f} ms")
    assert worst_ms < 1
    assert 0 < conflicts < 100
