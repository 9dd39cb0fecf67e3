"""Makes hits through the Hits panel's dialogs, undoes a search, and shows a lost anchor."""

import tempfile
from pathlib import Path

import bpy

from cuesmith.addon import api
from cuesmith.addon.host import jobs
from support import window as driver
from support.editing import add_movie
from support.footage import shot, write_video
from support.keying import add_ball


def through_dialog(name, operator):
    middle = driver.region().width // 2, driver.region().height // 2
    yield from driver.move(*middle)
    with driver.in_sequencer():
        operator("INVOKE_DEFAULT", True)
    yield from driver.screenshot(name)
    yield from driver.press("RET", *middle)
    yield from driver.wait_until(lambda: not jobs.running(), "the search")


def hit_names():
    return bpy.context.scene.cuesmith.cues[0].hits.keys()


def steps(folder):
    yield from driver.open_sequencer()
    scene = bpy.context.scene
    movie = add_movie(scene, write_video(folder / "reel.avi", shot(1, 48) + shot(2, 72) + shot(3, 120)))
    movie.select = True
    api.add_motif(scene, "a", "C4:q", instrument="click")
    api.add_cue(scene, "Chase", start=api.strip_edge(movie, "start"), end=241, expression="a*")
    add_ball(scene, [(60, 3), (73, 0), (85, 2), (97, 0)]).select_set(True)
    driver.show_only_panels("CUESMITH_PT_hits")
    yield from driver.show_sidebar()
    bpy.ops.ed.undo_push()
    yield from through_dialog("hits-shots", bpy.ops.cuesmith.hits_from_shots)
    assert hit_names() == ["shot_1", "shot_2"]
    yield from through_dialog("hits-motion", bpy.ops.cuesmith.hits_from_motion)
    assert hit_names() == ["shot_1", "shot_2", "contact_1", "contact_2"]
    for expected in (["shot_1", "shot_2"], []):
        with driver.in_sequencer():
            bpy.ops.ed.undo()
        assert hit_names() == expected
    for _ in range(2):
        with driver.in_sequencer():
            bpy.ops.ed.redo()

    scene = bpy.context.scene
    door = scene.timeline_markers.new("door", frame=174)
    api.add_hit(scene, "Chase", door, hard=False, weight=0)
    yield 2
    yield from driver.screenshot("hits-panel")
    scene.timeline_markers.remove(door)
    scene.timeline_markers.new("door", frame=180)
    with driver.in_sequencer():
        bpy.ops.wm.call_menu(name="CUESMITH_MT_hits_find")
    yield from driver.screenshot("hits-lost")


driver.drive(steps(Path(tempfile.mkdtemp())))
