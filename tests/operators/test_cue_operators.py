import bpy
import pytest

from cuesmith.addon import api
from support.scenes import add_chase, add_markers, add_shots


def span(scene):
    picture = api.cue_status(scene, scene.cuesmith.cues[-1]).picture
    return picture.start, picture.end


def test_a_new_cue_covers_the_markers_or_the_strips_or_the_scene(scene):
    bpy.ops.cuesmith.cue_add()
    assert span(scene) == (1, 251)
    shots = add_shots(scene, 10, 50, 90, 130)
    for shot in shots:
        shot.select = False
    bpy.ops.cuesmith.cue_add()
    assert span(scene) == (10, 130)
    shots[1].select = True
    bpy.ops.cuesmith.cue_add()
    assert span(scene) == (50, 90)
    add_markers(scene, late=120, early=20)
    bpy.ops.cuesmith.cue_add()
    assert span(scene) == (20, 120)
    assert scene.cuesmith.cues.keys() == ["Cue", "Cue 2", "Cue 3", "Cue 4"]


def test_a_motif_a_cue_and_an_update_give_a_strip(scene):
    bpy.ops.cuesmith.motif_add()
    bpy.ops.cuesmith.cue_add()
    bpy.ops.cuesmith.cues_update()
    assert len(api.cue_strips(scene, "Cue")) == 1
    bpy.ops.cuesmith.motif_remove()
    with pytest.raises(RuntimeError, match="theme"):
        bpy.ops.cuesmith.cues_update()
    bpy.ops.cuesmith.cue_remove()
    assert not bpy.ops.cuesmith.cue_remove.poll()


def test_counts_are_chosen_pinned_and_reset(scene):
    cue = add_chase(scene)
    bpy.ops.cuesmith.solution_choose(counts="9 6", section=0)
    assert api.cue_fit(scene, cue).counts == (9, 6)
    bpy.ops.cuesmith.count_pin(part=1, count=7)
    bpy.ops.cuesmith.solution_reset()
    assert api.cue_fit(scene, cue).counts == (8, 7)
    bpy.ops.cuesmith.count_pin(part=1, count=-1)
    assert api.cue_fit(scene, cue).counts == (8, 6)


def test_tempo_points_are_added_set_and_removed(scene):
    cue = add_chase(scene)
    scene.frame_current = 58
    bpy.ops.cuesmith.tempo_point_add()
    bpy.ops.cuesmith.tempo_set(bpm=140)
    assert [(point.seconds, point.bpm) for point in cue.tempo_points] == [(0, 120), (2, 140)]
    cue.active_tempo_point_index = 0
    bpy.ops.cuesmith.tempo_point_remove()
    bpy.ops.cuesmith.tempo_point_remove()
    assert (len(cue.tempo_points), cue.bpm) == (0, 140)
