import subprocess
import sys

import bpy
import numpy as np
import pytest

from cuesmith.addon import api, cli
from cuesmith.addon.host import compat
from support.listening import ebur128
from support.media import shared_media
from support.mixdown import heard_frames, miss_ms
from support.scenes import add_chase, add_click_motifs


def save(path):
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    return str(path)


def reopen(path):
    bpy.ops.wm.open_mainfile(filepath=str(path))
    return bpy.context.scene


def test_the_demo_is_in_sync_after_its_re_edit_and_a_move(scene, tmp_path):
    command = [sys.executable, "-m", "cuesmith.addon.cli", "demo", "né w"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600, check=True)
    assert "the whole cue moved 41 frames later" in done.stdout
    folder = (tmp_path / "né w").rename(tmp_path / "moved")
    assert -30 < ebur128(folder / "demo.mp4")[0] < -12
    scene = reopen(folder / "demo.blend")
    assert [api.cue_status(scene, cue).state for cue in scene.cuesmith.cues] == ["FRESH", "FRESH"]
    assert [hit.error_seconds for hit in api.cue_fit(scene, "Journey").hits] == pytest.approx(
        [0, 0, 0], abs=1e-6
    )
    ball = compat.top_strips(scene)["Ball"]
    contacts = api.cue_status(scene, "Bounce").picture.hits.values()
    assert len(contacts) == 6
    for frame in contacts:
        scene.frame_set(round(frame))
        assert ball.transform.offset_y == pytest.approx(0, abs=0.01)


def test_render_updates_a_cut_of_real_footage(scene, tmp_path, capsys):
    footage = str(shared_media("video/big_buck_bunny_0_30.webm"))
    shots = []
    for index, (first, stop) in enumerate([(20, 130), (300, 395), (450, 610)]):
        start = compat.right_frame(shots[-1]) if shots else 1
        shots.append(compat.top_strips(scene).new_movie(f"Shot {index}", footage, 1 + index, start - first))
        setattr(shots[-1], compat.LEFT_HANDLE, start)
        setattr(shots[-1], compat.RIGHT_HANDLE, start + stop - first)
    add_click_motifs(scene)
    hits = {name: api.strip_edge(shot, "start") for name, shot in zip(("one", "two"), shots[1:], strict=True)}
    ends = {"start": api.strip_edge(shots[0], "start"), "end": api.strip_edge(shots[-1], "end")}
    api.add_cue(scene, "Bunny", **ends, hits=hits, expression="a* @one b* @two a*")
    path = save(tmp_path / "bunny.blend")
    assert cli.main(["render", path]) == 0
    assert "Bunny: rendered" in capsys.readouterr().out
    scene = reopen(path)
    heard = heard_frames(scene, tmp_path / "mix.wav", 0, 370)
    assert np.max([miss_ms(scene, heard, frame) for frame in (1, 111, 206)]) < 1


def test_render_takes_one_cue_or_all(scene, tmp_path, capsys):
    add_chase(scene)
    api.add_cue(scene, "Later", start=300, end=400, expression="a*")
    path = save(tmp_path / "cut.blend")
    for options, named in (
        (["--cue", "Later"], ["Later"]),
        ([], ["Chase"]),
        ([], []),
        (["--all"], ["Chase", "Later"]),
    ):
        assert cli.main(["render", path, *options]) == 0
        printed = capsys.readouterr().out
        assert [name for name in ("Chase", "Later") if f"{name}: " in printed] == named


def test_render_saves_the_cues_that_worked_and_names_the_others(scene, tmp_path, capsys):
    add_chase(scene)
    api.add_cue(scene, "Broken", start=300, end=400, expression="zz*")
    path = save(tmp_path / "cut.blend")
    assert cli.main(["render", path]) == 2
    assert "Cue 'Broken'" in capsys.readouterr().err
    assert api.cue_status(reopen(path), "Chase").state == "FRESH"
    assert cli.main(["render", path, "--cue", "Chaze"]) == 2
    assert "Did you mean 'Chase'?" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "message"), [(None, "does not exist"), (b"", "is empty"), (b"words", "not a .blend")]
)
def test_render_names_a_bad_file(scene, tmp_path, capsys, content, message):
    path = tmp_path / "cut.blend"
    if content is not None:
        path.write_bytes(content)
    assert cli.main(["render", str(path)]) == 2
    assert message in capsys.readouterr().err


def test_render_says_that_a_locked_cue_is_out_of_date(scene, tmp_path, capsys):
    add_chase(scene).is_locked = True
    assert cli.main(["render", save(tmp_path / "cut.blend")]) == 0
    assert capsys.readouterr().out.endswith("Chase: out of date, but locked\n")


def test_render_does_not_save_over_the_file_of_a_newer_blender(scene, tmp_path, capsys):
    add_chase(scene)
    path = tmp_path / "cut.blend"
    bpy.ops.wm.save_as_mainfile(filepath=str(path), compress=False)
    major, minor, _ = bpy.app.version_file
    saved = path.read_bytes()
    newer = saved[:17].replace(b"%d%02d" % (major, minor), b"%d%02d" % (major, minor + 1)) + saved[17:]
    path.write_bytes(newer)
    assert cli.main(["render", str(path)]) == 2
    assert f"saved by Blender {major}.{minor + 1}" in capsys.readouterr().err
    assert path.read_bytes() == newer
