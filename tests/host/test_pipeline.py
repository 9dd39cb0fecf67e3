from pathlib import Path

import bpy
import pytest

from cuesmith.addon import api
from cuesmith.addon.host import compat, status_cache
from cuesmith.operators.cues import auto_update
from support.scenes import add_chase, add_click_motifs, add_markers, add_shots, strip_of


def test_only_the_cues_that_an_edit_touches_are_rendered(scene):
    shots = add_shots(scene, 1, 100, 200, 300)
    add_click_motifs(scene)
    for shot in shots:
        api.add_cue(
            scene,
            shot.name,
            start=api.strip_edge(shot, "start"),
            end=api.strip_edge(shot, "end"),
            expression="a*",
        )
    assert api.render(scene) == ["Shot 1", "Shot 2", "Shot 3"]
    assert api.render(scene) == []
    setattr(shots[1], compat.RIGHT_HANDLE, 180)
    assert api.cue_status(scene, "Shot 2").changes == ("the end moved 20 frames earlier",)
    assert api.render(scene) == ["Shot 2"]
    scene.cuesmith.motifs["b"].text = "D5:h"
    scene.cuesmith.cues[0].name = "Renamed"
    assert api.render(scene) == []
    scene.cuesmith.motifs["a"].text = "D5:q"
    assert len(api.render(scene)) == 3
    assert len(api.render(scene, ["Shot 3"], force=True)) == 1


def test_an_update_lists_what_changed(scene):
    add_chase(scene)
    api.render(scene)
    scene.timeline_markers["door"].frame = 130
    changes = api.update(scene).changes["Chase"]
    assert changes[:3] == ["hit 'door' moved 24 frames later", "a* went from 8 to 10", "a* went from 6 to 4"]
    assert scene.cuesmith.last_changes.startswith("Chase: hit 'door' moved 24 frames later; ")


def test_a_locked_cue_is_left_alone(scene):
    cue = add_chase(scene)
    api.render(scene)
    sound, cue.is_locked = strip_of(scene).sound, True
    scene.timeline_markers["start"].frame = 1
    assert api.render(scene, force=True) == []
    assert (strip_of(scene).sound, compat.left_frame(strip_of(scene))) == (sound, 10)
    with pytest.raises(api.CuesmithError, match="locked"):
        api.render(scene, "Chase")


def test_a_lost_anchor_flags_its_cue_and_stops_no_other(scene):
    add_chase(scene)
    api.render(scene)
    sound = strip_of(scene).sound
    api.add_cue(scene, "Later", start=300, end=400, expression="a*")
    scene.timeline_markers.remove(scene.timeline_markers["door"])
    assert api.cue_status(scene, "Chase").state == "LOST"
    with pytest.raises(api.CuesmithError, match=r"Cue 'Chase': Hit 'door': .*deleted"):
        api.render(scene)
    assert strip_of(scene).sound == sound
    assert api.cue_status(scene, "Later").state == "FRESH"


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("", "expression is empty"),
        ("a* (b", "line 1, column"),
        ("a* zz", "zz"),
        ("a* @dor b*", "no hit or marker called 'dor'"),
        ("b{40}", "at least"),
    ],
)
def test_a_bad_expression_is_named_with_its_cue(scene, expression, message):
    add_chase(scene).score.expression = expression
    with pytest.raises(api.CuesmithError, match=f"(?s)Cue 'Chase': .*{message}"):
        api.render(scene)
    assert not compat.all_strips(scene)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": "nowhere"}, "no marker named 'nowhere'"),
        ({"bpm": 0}, "tempo"),
        ({"source": "scor"}, "SCORE"),
    ],
)
def test_a_refused_cue_is_not_added(scene, options, message):
    with pytest.raises(api.CuesmithError, match=message):
        api.add_cue(scene, "Cue", **{"start": 1, "end": 100} | options)
    assert not scene.cuesmith.cues


def test_an_at_name_takes_the_marker_inside_its_cue(scene):
    add_click_motifs(scene)
    add_markers(scene, door=50)
    add_markers(scene, door=500)
    cue = api.add_cue(scene, "Cue", start=400, end=600, expression="a*")
    cue.score.expression = "a* @Door b*"
    assert api.cue_status(scene, cue).picture.hits == {"door": 500}


def test_a_choice_is_played_and_survives_a_small_re_edit(scene):
    add_click_motifs(scene)
    add_markers(scene, start=0, end=240)
    cue = api.add_cue(scene, "Cue", start="start", end="end", expression="a* b*")
    assert api.cue_fit(scene, cue).counts == (10, 5)
    api.choose(scene, cue, [3, 9])
    api.render(scene)
    scene.timeline_markers["end"].frame = 246
    api.render(scene)
    assert api.cue_fit(scene, cue).counts == (3, 9)
    assert [block.motif for block in api.cue_piece(scene, cue).score.blocks] == ["a"] * 3 + ["b"] * 9
    with pytest.raises(api.CuesmithError, match="do not fit"):
        api.choose(scene, cue, [1, 1])
    api.forget_choice(scene, cue)
    api.pin_count(scene, cue, "b*", 2)
    scene.timeline_markers["end"].frame = 480
    assert api.cue_fit(scene, cue).counts == (36, 2)


def test_the_papers_example_has_407_solutions_in_a_scene(scene):
    for name, beats in {"a": 1, "b": 2, "c": 1, "d": 4}.items():
        api.add_motif(scene, name, f"C4:{beats}")
    cue = api.add_cue(scene, "Cue", start=0, end=240, expression="a*b*c*d")
    cue.score.use_tolerances = True
    assert api.solutions(scene, cue).space.count == 407


def test_the_steady_tempo_search_finds_the_grid_that_the_hits_are_on(scene):
    add_click_motifs(scene)
    hits = {f"beat{beat}": beat * 24 * 60 / 103 for beat in (5, 12, 23)}
    cue = api.add_cue(scene, "Cue", start=0, end=31 * 24 * 60 / 103, expression="a*", hits=hits)
    best = api.steady_tempos(scene, cue)[0]
    assert (best.bpm, best.hit_count) == (pytest.approx(103, abs=0.02), 4)


def test_undo_restores_the_earlier_fit_and_sound(scene):
    add_chase(scene)
    bpy.ops.cuesmith.cues_update()
    first = (strip_of(scene).sound.filepath, scene.cuesmith.cues[0].score.fit_json)
    bpy.ops.ed.undo_push(message="Rendered")
    scene.timeline_markers["door"].frame = 130
    bpy.ops.ed.undo_push(message="Edited")
    bpy.ops.cuesmith.cues_update()
    bpy.ops.ed.undo_push(message="Updated")
    assert strip_of(scene).sound.filepath != first[0]
    for state in ("STALE", "FRESH"):
        bpy.ops.ed.undo()
        scene = bpy.context.scene
        assert (strip_of(scene).sound.filepath, scene.cuesmith.cues[0].score.fit_json) == first
        assert api.cue_status(scene, "Chase").state == state


def test_the_drawn_status_follows_a_moved_marker(scene):
    cue = add_chase(scene)
    api.render(scene)
    assert status_cache.scene_statuses(scene) is status_cache.scene_statuses(scene)
    scene.timeline_markers["door"].frame += 1
    assert status_cache.cue_status(scene, cue).changes == ("hit 'door' moved 1 frame later",)


def test_the_automatic_update_waits_for_the_edit_to_settle_and_runs_once(scene):
    add_chase(scene)
    assert [auto_update.is_due(scene) for _ in range(2)] == [False, False]
    api.render(scene)
    scene.timeline_markers["door"].frame = 120
    assert not auto_update.is_due(scene)
    scene.timeline_markers["door"].frame = 130
    assert [auto_update.is_due(scene) for _ in range(3)] == [False, True, False]
    bpy.ops.cuesmith.cues_update(scope="EDITED")
    assert api.cue_status(scene, "Chase").state == "FRESH"


def test_data_of_a_newer_format_is_left_untouched(scene, tmp_path):
    add_chase(scene)["from_the_future"] = 7
    scene.cuesmith.format_version = 2
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "new.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "new.blend"))
    scene = bpy.context.scene
    for change in (
        lambda: api.render(scene),
        lambda: api.add_motif(scene, "c", "C4"),
        lambda: api.remove_cue(scene, "Chase"),
    ):
        with pytest.raises(api.CuesmithError, match="newer Cuesmith"):
            change()
    assert not bpy.ops.cuesmith.cues_update.poll()
    assert (scene.cuesmith.format_version, scene.cuesmith.cues[0]["from_the_future"]) == (2, 7)


def test_cues_that_an_edit_left_unchecked_are_checked_in_the_moments_after(scene, monkeypatch):
    add_chase(scene)
    for name in ("Second", "Third"):
        api.add_cue(scene, name, start="start", end="end", expression="a*")
    api.render(scene)
    status_cache.scene_statuses(scene)
    monkeypatch.setattr(status_cache, "SLICE_SECONDS", 0)
    scene.timeline_markers["end"].frame += 5

    def states():
        return [status_cache.cue_status(scene, cue).state for cue in scene.cuesmith.cues]

    assert states() == ["FRESH", "FRESH", "STALE"]
    while status_cache.check_more():
        pass
    assert states() == ["STALE"] * 3


def test_settings_that_cannot_vary_within_a_cue_take_no_keyframes(scene):
    """Keys there would make the cue stale whenever the playhead moved."""
    cue = add_chase(scene)
    for owner, name in ((cue, "bpm"), (cue, "seed"), (cue.hits[0], "weight"), (cue.score, "min_bpm")):
        with pytest.raises(TypeError, match="not animatable"):
            owner.keyframe_insert(name)


def test_the_routine_check_is_left_to_the_timer_in_the_window(scene, monkeypatch):
    cue = add_chase(scene)
    api.render(scene)
    monkeypatch.setattr(status_cache, "RECHECK_SECONDS", 0)
    monkeypatch.setattr(status_cache, "TIMERS_RUN", True)
    status_cache.scene_statuses(scene)
    Path(cue.render.sound.filepath).unlink()
    assert status_cache.cue_status(scene, cue).state == "FRESH"
    status_cache.check_more()
    assert status_cache.cue_status(scene, cue).state == "STALE"
