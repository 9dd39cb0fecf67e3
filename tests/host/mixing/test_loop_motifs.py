import bpy
import numpy as np
import pytest
import soundfile

from cuesmith.addon import api
from cuesmith.addon.host import compat
from support.editing import editor, reopen, trim
from support.listening import RATE, onsets
from support.mixdown import heard_frames
from support.scenes import add_markers


@pytest.fixture
def loop_file(tmp_path):
    """Four ticks at 100 bpm."""
    frames = np.arange(round(2.4 * RATE))
    path = tmp_path / "= Bèat 100bpm.wav"
    soundfile.write(path, 0.5 * np.cos(frames / 8) * np.exp(-(frames % 28800) / 100), RATE)
    return path


def test_a_packed_loop_follows_the_cue_in_the_mixdown(scene, loop_file, tmp_path):
    assert bpy.ops.cuesmith.loop_add(filepath=str(loop_file)) == {"FINISHED"}
    (motif,) = scene.cuesmith.motifs
    assert (motif.name, motif.kind, motif.loop_beats) == ("Bèat_100bpm", "LOOP", 4)
    motif.sound.pack()
    loop_file.unlink()
    add_markers(scene, start=10, end=106)
    api.add_cue(scene, "Cue", start="start", end="end", expression=f"{motif.name}*")
    scene = reopen(tmp_path)
    api.render(scene)
    assert heard_frames(scene, tmp_path / "mix.wav", 1, 120) == pytest.approx(range(10, 106, 12), abs=0.024)


@pytest.mark.parametrize("source", ["SCORE", "TPL", "TPL motif"])
@pytest.mark.parametrize("beats", [4, 4.25, 6])
def test_a_loop_that_is_cut_short_stops_and_does_not_hurry(scene, loop_file, tmp_path, source, beats):
    api.add_loop(scene, "bed", loop_file)
    span = {"start": 1, "end": 1 + 12 * beats}
    if source == "SCORE":
        api.add_motif(scene, "quiet", "r:s")
        api.add_cue(scene, "Cue", expression="quiet* & bed*", **span)
    elif source == "TPL":
        api.add_tpl_cue(scene, "Cue", "loop(bed)", **span)
    else:
        api.add_tpl_motif(scene, "part", f"do loop(bed) until elapsed >= {beats}")
        api.add_cue(scene, "Cue", expression="part", **span)
    sound = soundfile.read(api.export_mix(scene, "Cue", tmp_path / "cue.wav"))[0]
    assert onsets(sound) == pytest.approx(np.arange(beats) / 2, abs=0.001)


def test_a_strip_gives_the_part_between_its_handles(scene, loop_file):
    strip = compat.top_strips(scene).new_sound("Beat", str(loop_file), 1, 101)
    whole = api.add_loop(scene, "whole", strip)
    assert (whole.loop_start_seconds, whole.loop_seconds, whole.sound) == (0, 0, strip.sound)
    trim(strip, left=113, right=142)
    with editor(scene, strip):
        bpy.ops.cuesmith.loop_from_strip()
    part = scene.cuesmith.motifs[1]
    assert (part.loop_start_seconds, part.loop_seconds, part.loop_beats) == pytest.approx((0.5, 29 / 24, 2))
    assert (compat.left_frame(strip), compat.right_frame(strip)) == (113, 142)


def test_in_a_saved_project_the_path_is_relative_and_can_be_replaced(scene, loop_file, tmp_path):
    scene = reopen(tmp_path)
    motif = api.add_loop(scene, "a", loop_file, beats=3, seconds=1)
    assert motif.sound.filepath == f"//{loop_file.name}"
    bpy.ops.cuesmith.loop_add(filepath=str(loop_file.rename(tmp_path / "b.wav")), replace=True)
    assert (motif.sound.filepath, motif.loop_beats, motif.loop_seconds) == ("//b.wav", 3, 0)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a", {"beats": 0}, "beats must be"),
        ("a", {"start_seconds": 9}, "no sound from 9 s"),
        ("1", {}, "cannot name"),
    ],
)
def test_a_refused_loop_adds_nothing(scene, loop_file, name, options, message):
    with pytest.raises(api.CuesmithError, match=message):
        api.add_loop(scene, name, loop_file, **options)
    assert not scene.cuesmith.motifs
    assert not bpy.data.sounds


def test_a_loop_is_an_instrument_of_other_motifs(scene, loop_file, tmp_path):
    api.add_loop(scene, "beat", loop_file)
    api.add_motif(scene, "a", "drums (loop:beat): C4:w G4:w")
    add_markers(scene, start=10, end=106)
    api.add_cue(scene, "Cue", start="start", end="end", expression="a")
    api.render(scene)
    assert heard_frames(scene, tmp_path / "mix.wav", 1, 120) == pytest.approx(range(10, 106, 12), abs=0.024)
