"""Renders in child processes, as the window runs them."""

import os
import signal
import sys
import time

import bpy
import pytest

from cuesmith.addon import api
from cuesmith.addon.host import jobs, storage
from support.scenes import add_chase, strip_of


@pytest.fixture
def sound(scene, tmp_path):
    """The last good sound of a cue that has since gone stale."""
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "cut.blend"))
    add_chase(scene)
    api.render(scene)
    scene.timeline_markers["end"].frame = 260
    yield strip_of(scene).sound
    jobs.cancel()


def start_update(scene):
    with jobs.in_background():
        report = api.update(scene)
    jobs.poll()
    return report


def finish():
    while jobs.poll():
        time.sleep(0.02)


def test_several_cues_render_at_once_to_the_same_samples(scene, sound):
    api.add_cue(scene, "Later", start=300, end=400, expression="a*")
    report = start_update(scene)
    assert [task.child is not None for task in jobs.running()] == [True, True]
    assert strip_of(scene).sound == sound
    finish()
    assert sorted(report.rendered) == ["Chase", "Later"]
    path = storage.render_path("Chase", scene.cuesmith.cues[0].render.job_hash)
    samples = path.read_bytes()[200:]
    api.render(scene, force=True)
    assert path.read_bytes()[200:] == samples


def test_a_cancel_leaves_the_last_good_strip_and_no_process(scene, sound):
    start_update(scene)
    child = jobs.running()[0].child
    bpy.ops.cuesmith.jobs_cancel()
    assert child.has_ended()
    assert not jobs.running()
    assert strip_of(scene).sound == sound


def test_a_crash_is_reported_and_leaves_the_last_good_strip(scene, sound):
    report = start_update(scene)
    os.kill(jobs.running()[0].child.pid, signal.SIGTERM)
    finish()
    assert "stopped unexpectedly" in report.errors["Chase"]
    assert strip_of(scene).sound == sound
    assert api.render(scene) == ["Chase"]


@pytest.mark.skipif(sys.platform != "linux", reason="limits the size of a child's files")
def test_a_full_disk_is_reported_and_leaves_no_partial_file(scene, sound):
    import resource

    report = start_update(scene)
    resource.prlimit(jobs.running()[0].child.pid, resource.RLIMIT_FSIZE, (300_000, 300_000))
    finish()
    assert "Cannot write" in report.errors["Chase"]
    assert strip_of(scene).sound == sound
    assert len(list(storage.render_folder().iterdir())) == 1


def test_an_edit_during_a_render_leaves_the_last_good_strip(scene, sound):
    report = start_update(scene)
    scene.timeline_markers["end"].frame = 280
    finish()
    assert report.rendered == []
    assert strip_of(scene).sound == sound
    assert api.cue_status(scene, "Chase").state == "STALE"


def test_loading_a_file_or_removing_the_cue_stops_its_render(scene, sound):
    start_update(scene)
    api.remove_cue(scene, "Chase")
    assert not jobs.running()
    api.add_cue(scene, "Later", start=300, end=400, expression="a*")
    start_update(scene)
    child = jobs.running()[0].child
    bpy.ops.wm.read_homefile(use_empty=True)
    assert child.has_ended()
    assert not jobs.running()


def test_deleting_a_scene_during_its_render_strands_no_other(scene, sound):
    copy = scene.copy()
    start_update(copy)
    report = start_update(scene)
    bpy.data.scenes.remove(copy)
    finish()
    assert report.rendered == ["Chase"]
