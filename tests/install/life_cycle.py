"""Installs the zip, uses it, disables, enables and upgrades it: in a window, or under the bpy module."""

import importlib.util
import os
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import bpy

# Blender does not look for modules beside the script that it runs.
sys.path.append(str(Path(__file__).parent))
sys.path.append(str(Path(__file__).parents[1]))

import extension
import film
from extension import MODULE, part

from support import window
from support.footprint import HEAVY_PACKAGES, end_old_bpy, footprint

BLEND = Path(os.environ["CUESMITH_BLEND"])


@contextmanager
def without(module):
    """As on a computer where that one of the bundled packages does not load."""
    spec = importlib.util.find_spec(module)
    path = Path(spec.submodule_search_locations[0] if spec.submodule_search_locations else spec.origin)
    assert path.is_relative_to(bpy.utils.user_resource("EXTENSIONS"))
    hidden = path.rename(path.with_name("hidden"))
    try:
        yield
    finally:
        hidden.rename(path)


def assert_all_are(state, scene):
    states = {part("addon.api").cue_status(scene, cue).state for cue in film.CUES}
    assert states == {state} or not film.HAS_SOUND, states


def install_and_use(scene):
    assert not any(map(importlib.util.find_spec, ("cuesmith", "scipy", "cv2"))), "this Blender is not clean"
    imported = set(sys.modules)
    extension.install()
    assert extension.is_enabled()
    assert not HEAVY_PACKAGES & (set(sys.modules) - imported)

    if sys.flags.ignore_environment:  # as Blender does, so its child processes must too
        os.environ["PYTHONHOME"] = str(BLEND.parent / "another-python")
    film.add_cues(scene, BLEND.parent)
    assert part("addon.host.soundfonts").font_path(scene, "").is_relative_to(extension.folder())
    yield from film.render(scene, film.CUES, seconds=2)
    assert (yield from film.compose(scene)) == "" and scene.cuesmith.rules.results
    with without("fluidsynth"):  # as on Windows and macOS
        yield from film.render(scene, ["Sampled"], seconds=2)
    with without("pumpkin_solver"):
        assert "needs the package pumpkin-solver" in (yield from film.compose(scene))
    os.environ.pop("PYTHONHOME", None)
    bpy.ops.wm.save_as_mainfile(filepath=str(BLEND))
    assert not extension.policy_warnings()
    assert not extension.added_files()


def disable_and_enable(scene, before):
    bpy.ops.preferences.addon_disable(module=MODULE)
    yield 0.5
    assert not extension.is_enabled()
    assert footprint() == before
    bpy.ops.preferences.addon_enable(module=MODULE)
    yield 0.5
    assert extension.is_enabled()
    assert_all_are("FRESH", scene)


def upgrade_during_a_render(scene):
    jobs, release = part("addon.host.jobs"), extension.next_release()
    with jobs.in_background():
        part("addon.api").update(scene, ["Score"], force=True)
    jobs.poll()
    child, enabled = jobs.running()[0].child, footprint()
    extension.install(release)
    assert child.has_ended()
    yield 0.5
    assert extension.is_enabled() and part("addon.host.pipeline").IS_NEXT_RELEASE
    assert footprint() == enabled
    assert_all_are("FRESH", scene)
    scene.timeline_markers["out"].frame = 73
    part("addon.api").allow_scripts(scene)
    assert_all_are("STALE", scene)
    yield from film.render(scene, film.CUES, seconds=3)
    assert not extension.policy_warnings()


def steps():
    if not bpy.app.background:
        yield from window.open_sequencer()
    scene, before = bpy.context.scene, footprint()
    yield from install_and_use(scene)
    if not bpy.app.background:
        yield from window.show_sidebar()
    yield from disable_and_enable(scene, before)
    yield from upgrade_during_a_render(scene)
    bpy.ops.wm.save_mainfile()
    bpy.ops.wm.save_userpref()
    if not bpy.app.background:
        yield from window.show_sidebar()
        yield from window.view_all()
        yield from window.screenshot("installed")


if bpy.app.background:
    for seconds in steps():
        time.sleep(seconds)
    print("PASSED", flush=True)
    end_old_bpy()
else:
    window.drive(steps())
