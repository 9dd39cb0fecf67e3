"""A ChucK script that came with a file runs only where auto-run or the user allows it."""

import numpy as np
import pytest
import soundfile

from cuesmith.addon import api
from cuesmith.addon.engine.tapestry import chuck
from cuesmith.addon.host import audition
from cuesmith.addon.host.sounds import absolute_path
from cuesmith.addon.host.tapestry import live
from cuesmith.addon.host.tapestry.scripts import blocked_scripts
from support.tapestry import RATE, burst, saved


@pytest.fixture
def film(blender, scene, tmp_path):
    api.add_transient(scene, "step", saved(tmp_path / "step.wav", burst()))
    api.add_chuck_script(scene, "score", 'Tapestry.play("st" + "ep");')
    api.add_event_loop(scene, "again", "score")
    api.add_tapestry_cue(scene, "Cue", "again", start=1, end=13)
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "film.blend"))
    return str(tmp_path / "film.blend")


@pytest.fixture
def auto_run(blender):
    blender.context.preferences.filepaths.use_scripts_auto_execute = True
    yield blender.context.preferences
    blender.context.preferences.filepaths.use_scripts_auto_execute = False


def opened(blender, path, **options):
    blender.ops.wm.open_mainfile(filepath=path, **options)
    return blender.context.scene


def test_no_route_starts_a_script_until_it_is_allowed(blender, film, monkeypatch):
    scene = opened(blender, film, use_scripts=False)
    with monkeypatch.context() as patch:
        patch.setattr(chuck, "Child", lambda *arguments: pytest.fail("a script was started"))
        patch.setattr(audition, "device_sample_rate", lambda: RATE)
        for start in (
            lambda: api.render(scene),
            lambda: live.play_cue(scene, scene.cuesmith.cues["Cue"]),
            lambda: live.play_template(scene, api.find_template(scene, "score")),
            lambda: live.play_template(scene, api.copy_template(scene, "score")),
        ):
            with pytest.raises(api.CuesmithError, match="Allow Scripts"):
                start()
        api.add_motif(scene, "a", "C4:q", instrument="template:again")
        api.add_cue(scene, "Notes", start=1, end=13, expression="a*")
        api.add_tpl_cue(scene, "Tpl", 'template("score", 1)', start=1, end=13)
        for name in ("Notes", "Tpl"):
            with pytest.raises(api.CuesmithError, match="cannot play notes"):
                api.render(scene, [name])
    blender.ops.cuesmith.scripts_allow()
    assert api.render(scene, ["Cue"]) == ["Cue"]
    sound = soundfile.read(absolute_path(scene.cuesmith.cues["Cue"].render.sound.filepath))[0]
    assert np.abs(sound).max() > 0.2
    assert blocked_scripts(opened(blender, film, use_scripts=False))


def test_auto_run_allows_scripts_unless_trusted_source_is_unticked(blender, film, auto_run):
    assert not blocked_scripts(opened(blender, film, use_scripts=True))
    assert len(blender.data.scenes) == 1
    assert blocked_scripts(opened(blender, film, use_scripts=False))


def test_auto_run_does_not_reach_an_imported_library(blender, film, auto_run, tmp_path):
    scene = opened(blender, film, use_scripts=True)
    api.import_templates(scene, api.export_templates(scene, tmp_path / "library"))
    assert [template.name for template in blocked_scripts(scene)] == ["score 2"]
