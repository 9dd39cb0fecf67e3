import re
import shutil
from pathlib import Path

import bpy
import pytest

from cuesmith.addon import api
from cuesmith.addon.host import compat
from support.mixdown import heard_frames, miss_ms
from support.scenes import add_chase, strip_of


def save(path, **options):
    path.parent.mkdir(exist_ok=True)
    bpy.ops.wm.save_as_mainfile(filepath=str(path), **options)


def reopen(path):
    bpy.ops.wm.open_mainfile(filepath=str(path))
    return bpy.context.scene


def stored_path(path):
    """The sound's path as the file holds it, before any handler of ours can mend it."""
    with bpy.data.libraries.load(str(path), link=True) as (source, target):
        target.sounds = source.sounds
    return target.sounds[0].filepath.replace("\\", "/")


@pytest.mark.parametrize("name", ["cut", "=é 剪辑 v1.2"])
def test_a_cue_rendered_before_the_first_save_survives_saving_and_moving(scene, tmp_path, name):
    add_chase(scene).name = "../=Chase/ü"
    api.render(scene)
    save(tmp_path / "old" / f"{name}.blend")
    bpy.ops.wm.read_homefile(use_empty=True)
    (tmp_path / "old").rename(tmp_path / "new")
    assert re.fullmatch(
        rf"//{name}_cuesmith/Chase_ü\.cue-[0-9a-f]{{16}}\.wav",
        stored_path(tmp_path / "new" / f"{name}.blend"),
    )
    scene = reopen(tmp_path / "new" / f"{name}.blend")
    assert api.render(scene) == []
    assert miss_ms(scene, heard_frames(scene, tmp_path / "mix.wav", 1, 210), 106) < 1


@pytest.mark.parametrize("relative_remap", [True, False])
def test_save_as_takes_the_renders_along(scene, tmp_path, relative_remap):
    save(tmp_path / "one" / "a.blend")
    add_chase(scene)
    api.render(scene)
    assert strip_of(scene).sound.filepath.startswith("//a_cuesmith/")
    save(tmp_path / "two" / "b.blend", relative_remap=relative_remap)
    shutil.rmtree(tmp_path / "one")
    assert api.render(scene) == []
    scene = reopen(tmp_path / "two" / "b.blend")
    assert strip_of(scene).sound.filepath.startswith("//b_cuesmith/")
    assert api.render(scene) == []


def test_saving_a_copy_leaves_the_open_file_as_it_is(scene, tmp_path):
    save(tmp_path / "one" / "a.blend")
    add_chase(scene)
    api.render(scene)
    path = strip_of(scene).sound.filepath
    save(tmp_path / "two" / "b.blend", copy=True)
    assert strip_of(scene).sound.filepath == path
    bpy.ops.wm.read_homefile(use_empty=True)
    assert stored_path(tmp_path / "two" / "b.blend").startswith("//b_cuesmith/")


def test_a_missing_render_makes_the_cue_stale(scene):
    cue = add_chase(scene)
    api.render(scene)
    path = Path(cue.render.sound.filepath)
    samples = path.read_bytes()[200:]
    path.unlink()
    assert api.cue_status(scene, cue).changes == ("its audio file is missing or damaged",)
    assert api.render(scene) == ["Chase"]
    assert path.read_bytes()[200:] == samples


def test_clean_up_removes_only_our_unused_renders(scene, tmp_path):
    folder = tmp_path / "a_cuesmith"
    add_chase(scene)
    files = []
    for end in (202, 230, 260):
        scene.timeline_markers["end"].frame = end
        api.render(scene)
        if end == 202:
            save(tmp_path / "a.blend")
        files.append(folder / Path(strip_of(scene).sound.filepath).name)
    theirs = [folder / "notes.txt", folder / "Chase.wav", folder / "Chase.cue-final.wav"]
    for path in theirs:
        path.write_text("mine")
    assert api.clean_up() == ([files[1]], [files[0]])
    bpy.ops.wm.save_mainfile()
    assert api.clean_up() == ([files[0]], [])
    assert set(folder.iterdir()) == {files[2], *theirs}


def test_a_folder_that_cannot_be_written_leaves_the_last_good_strip(scene, tmp_path):
    add_chase(scene)
    api.render(scene)
    bpy.ops.file.pack_all()
    save(tmp_path / "a.blend")
    (tmp_path / "a_cuesmith").write_text("a file in the folder's place")
    sound = strip_of(scene).sound
    scene.timeline_markers["end"].frame = 260
    with pytest.raises(api.CuesmithError, match=r"Cue 'Chase': Cannot write '.*a_cuesmith"):
        api.render(scene)
    assert strip_of(scene).sound == sound
    assert "Cannot write" in api.cue_status(scene, "Chase").problem


@pytest.mark.parametrize("share", [0, 0.5])
def test_a_render_that_is_cut_short_is_made_again(scene, share):
    cue = add_chase(scene)
    api.render(scene)
    path = Path(cue.render.sound.filepath)
    whole = path.read_bytes()
    path.write_bytes(whole[: int(len(whole) * share)])
    assert api.render(scene) == ["Chase"]
    assert path.read_bytes()[200:] == whole[200:]


def test_the_deleted_strip_of_a_packed_render_comes_back_whole(scene, tmp_path):
    add_chase(scene)
    api.render(scene)
    save(tmp_path / "a.blend")
    bpy.ops.file.pack_all()
    shutil.rmtree(tmp_path / "a_cuesmith")
    compat.top_strips(scene).remove(strip_of(scene))
    assert api.update(scene).moved == ["Chase"]
    assert compat.right_frame(strip_of(scene)) == 202


@pytest.mark.parametrize("link", [False, True])
def test_an_appended_or_linked_scene_is_still_in_sync(scene, tmp_path, link):
    add_chase(scene)
    api.render(scene)
    save(tmp_path / "one" / "a.blend")
    bpy.ops.wm.read_homefile(use_empty=True)
    save(tmp_path / "b.blend")
    with bpy.data.libraries.load(str(tmp_path / "one" / "a.blend"), link=link, relative=True) as (
        source,
        target,
    ):
        target.scenes = source.scenes
    bpy.ops.wm.save_mainfile()
    assert api.cue_status(target.scenes[0], "Chase").state == "FRESH"
    assert (tmp_path / "b_cuesmith").exists() != link
