import bpy
import pytest

from cuesmith.addon import api
from support.midi_files import midi_bytes, note
from support.soundfont import write_font


@pytest.fixture
def project(scene, tmp_path):
    """A rendered cue, not yet saved, that names two files in this folder by their whole paths."""
    folder = tmp_path / "project"
    folder.mkdir()
    (folder / "keys.mid").write_bytes(midi_bytes(note(0, 1, 69)))
    script = "define keydown(k) is note(k, Q)"
    api.add_tpl_cue(
        scene, "Cue", script, start=1, end=25, instrument="sf:Tick", performer=folder / "keys.mid"
    )
    api.use_soundfont(scene, "Cue", write_font(folder / "own.sf2"))
    api.render(scene)
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / "cut.blend"))
    return folder


def state_on_opening(path):
    bpy.ops.wm.open_mainfile(filepath=str(path))
    return api.cue_status(bpy.context.scene, "Cue").state


def test_files_in_the_projects_folder_move_with_it(project, tmp_path):
    assert state_on_opening(project.rename(tmp_path / "moved") / "cut.blend") == "FRESH"


@pytest.mark.parametrize("is_copy", [False, True])
def test_saving_elsewhere_keeps_them_within_reach(scene, project, tmp_path, is_copy):
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "other.blend"), copy=is_copy)
    performer = scene.cuesmith.cues[0].tpl.performer.replace("\\", "/")
    assert performer == ("//keys.mid" if is_copy else "//project/keys.mid")
    assert state_on_opening(tmp_path / "other.blend") == "FRESH"


def test_files_outside_and_installed_fonts_stay_as_they_are_named(scene, project, tmp_path):
    cue = scene.cuesmith.cues[0]
    cue.tpl.performer, cue.mix.soundfont = str(tmp_path / "keys.mid"), "Installed.sf2"
    bpy.ops.wm.save_mainfile()
    assert (cue.tpl.performer, cue.mix.soundfont) == (str(tmp_path / "keys.mid"), "Installed.sf2")
