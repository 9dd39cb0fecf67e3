from pathlib import Path

import bpy
import numpy as np
import pytest

from cuesmith.addon import api
from cuesmith.addon.host import compat
from cuesmith.addon.host.animation import find_fcurve
from cuesmith.addon.host.strips import origin_frame
from support import editing
from support.mixdown import heard_frames, miss_ms
from support.scenes import add_chase, add_shots, shift, strip_of


@pytest.fixture
def cue(scene):
    cue = add_chase(scene)
    api.render(scene)
    return cue


def move_markers(scene, **frames):
    for name, frame in frames.items():
        scene.timeline_markers[name].frame = frame


def key_frames(owner, name):
    return [key.co.x for key in find_fcurve(owner, name).keyframe_points]


def spans(scene):
    return [(compat.left_frame(piece), compat.right_frame(piece)) for piece in api.cue_strips(scene, "Chase")]


def test_a_new_strip_takes_a_free_channel_and_shows_its_waveform(scene):
    shots = add_shots(scene, 1, 100) + add_shots(scene, 500, 600, channel=2)
    add_chase(scene)
    scene.sequence_editor.channels[3].mute = True
    api.render(scene)
    strip = strip_of(scene)
    assert (strip.channel, strip.show_waveform, compat.left_frame(strip)) == (4, True, 10)
    assert [shot.channel for shot in shots] == [1, 2]
    assert len(bpy.data.sounds) == 1


def test_a_render_keeps_the_channel_volume_mute_and_fades(scene, cue):
    strip = strip_of(scene)
    strip.channel, strip.mute, strip.name = 5, True, "Mine"
    right = compat.right_frame(strip)
    for frame, volume in ((10, 0), (20, 0.5), (right - 12, 0.5), (right, 0)):
        strip.volume = volume
        strip.keyframe_insert("volume", frame=frame)
    old_path = strip.sound.filepath
    move_markers(scene, start=30, end=300)
    assert api.render(scene) == ["Chase"]
    assert strip_of(scene) == strip
    assert (strip.channel, strip.mute, strip.name) == (5, True, "Mine")
    assert strip.sound.filepath != old_path
    right = compat.right_frame(strip)
    assert (compat.left_frame(strip), right >= 300) == (30, True)
    assert key_frames(strip, "volume") == [30, 40, right - 12, right]
    assert len(bpy.data.sounds) == 1


def test_a_longer_strip_gives_way_to_the_users_and_comes_home(scene, cue):
    strip = strip_of(scene)
    (theirs,) = add_shots(scene, 260, 280, channel=strip.channel)
    home = strip.channel
    move_markers(scene, end=400)
    api.render(scene)
    assert (theirs.channel, compat.left_frame(theirs), strip.channel) == (home, 260, home + 1)
    move_markers(scene, end=202)
    api.render(scene)
    assert strip.channel == home


def test_a_cue_that_only_moved_is_moved_with_its_keys(scene, cue):
    strip = strip_of(scene)
    for frame, value in ((10, 0.2), (202, 1.0)):
        cue.mix.intensity = value
        cue.mix.keyframe_insert("intensity", frame=frame)
    assert api.render(scene) == ["Chase"]
    path = strip.sound.filepath
    move_markers(scene, start=60, door=156, end=252)
    assert api.cue_status(scene, cue).changes == ("the whole cue moved 50 frames later",)
    report = api.update(scene)
    assert (report.rendered, report.moved) == ([], ["Chase"])
    assert (compat.left_frame(strip), strip.sound.filepath) == (60, path)
    assert key_frames(cue.mix, "intensity") == [60, 252]
    assert api.cue_status(scene, cue).state == "FRESH"


def test_a_strip_dragged_away_is_put_back(scene, cue):
    shift(strip_of(scene), 7)
    assert api.cue_status(scene, cue).changes == ("its strip is 7 frames later than the cue",)
    assert api.update(scene).moved == ["Chase"]
    assert compat.left_frame(strip_of(scene)) == 10


def test_a_deleted_strip_comes_back_without_a_render(scene, cue):
    compat.top_strips(scene).remove(strip_of(scene))
    assert api.cue_status(scene, cue).state == "UNPLACED"
    assert api.update(scene).moved == ["Chase"]
    assert compat.left_frame(strip_of(scene)) == 10


def test_trims_stay_while_the_length_does(scene, cue):
    strip = strip_of(scene)
    setattr(strip, compat.LEFT_HANDLE, 30)
    setattr(strip, compat.RIGHT_HANDLE, 150)
    move_markers(scene, door=110)
    api.render(scene)
    assert spans(scene) == [(30, 150)]
    move_markers(scene, end=250)
    api.render(scene)
    assert spans(scene)[0][0] == 10
    assert spans(scene)[0][1] >= 250


@pytest.mark.parametrize("method", ["SOFT", "HARD"])
def test_a_strip_cut_by_a_ripple_edit_is_joined_up_again(scene, cue, tmp_path, method):
    right = strip_of(scene).split(frame=80, split_method=method)
    shift(right, 30)
    move_markers(scene, door=136, end=232)
    api.render(scene)
    pieces = api.cue_strips(scene, cue)
    assert [origin_frame(piece) for piece in pieces] == [10, 10]
    assert spans(scene)[0] == (10, 110)
    assert spans(scene)[1][0] == 110
    assert pieces[0].channel == pieces[1].channel
    assert miss_ms(scene, heard_frames(scene, tmp_path / "mix.wav", 1, 240), 136) < 1


def test_a_gap_that_the_user_cut_stays(scene, cue):
    right = strip_of(scene).split(frame=80, split_method="SOFT")
    setattr(right, compat.LEFT_HANDLE, 95)
    move_markers(scene, door=110)
    api.render(scene)
    assert spans(scene)[0] == (10, 80)
    assert spans(scene)[1][0] == 95


def test_a_duplicate_is_the_users_and_keeps_its_sound(scene, cue):
    strip = strip_of(scene)
    path = strip.sound.filepath
    duplicate = compat.top_strips(scene).new_sound("Chase.001", path, 7, 500)
    duplicate.sound, duplicate.cuesmith_cue = strip.sound, strip.cuesmith_cue
    assert api.cue_status(scene, cue).state == "FRESH"
    move_markers(scene, end=250)
    api.render(scene)
    assert strip_of(scene) == strip
    assert (compat.left_frame(duplicate), duplicate.sound.filepath, duplicate.cuesmith_cue) == (500, path, "")
    assert Path(path) not in api.clean_up().removed


def test_a_strip_inside_a_meta_strip_is_updated_there(scene, cue):
    meta = compat.top_strips(scene).new_meta("Music", 6, 10)
    strip_of(scene).move_to_meta(meta)
    move_markers(scene, door=120)
    assert api.render(scene) == ["Chase"]
    assert strip_of(scene).parent_meta() == meta


def test_removing_a_cue_takes_its_strip_unless_asked(scene, cue):
    other = api.add_cue(scene, "Other", start=300, end=400, expression="a*")
    api.render(scene)
    api.remove_cue(scene, other, keep_strip=True)
    api.remove_cue(scene, "Chase")
    assert [(strip.name, strip.cuesmith_cue) for strip in compat.all_strips(scene)] == [("Other", "")]


def test_a_copied_scene_goes_its_own_way(scene, cue):
    path = strip_of(scene).sound.filepath
    copy = scene.copy()
    assert api.render(copy) == []
    copy.timeline_markers["end"].frame = 250
    assert api.render(copy) == ["Chase"]
    assert strip_of(scene).sound.filepath == path != strip_of(copy).sound.filepath
    assert api.cue_status(scene, cue).state == "FRESH"


def fade(strip, frames):
    left, right = compat.left_frame(strip), compat.right_frame(strip)
    for frame, volume in ((left, 0), (left + frames, 1), (right - frames, 1), (right, 0)):
        strip.volume = volume
        strip.keyframe_insert("volume", frame=frame)


@pytest.mark.parametrize("method", ["SOFT", "HARD"])
@pytest.mark.parametrize("start", [10, -101])
def test_split_pieces_stay_in_sync_through_changes_of_frame_rate(scene, cue, tmp_path, method, start):
    editing.split(scene, strip_of(scene), 80, method)
    move_markers(scene, start=start)
    api.render(scene)
    cut = spans(scene)[0][1]
    for fps in (30, 25, 60):
        scene.render.fps = fps
        api.render(scene)
        assert api.cue_status(scene, "Chase").state == "FRESH"
        assert [*spans(scene)[0], spans(scene)[1][0]] == [start, cut, cut]
        if method == "HARD" and bpy.app.version < (5, 0):
            scene = editing.reopen(tmp_path)  # till then it can lose its place in what was once cut hard
        assert miss_ms(scene, heard_frames(scene, tmp_path / "mix.wav", 90, 210), 106) < 1


def test_fades_stay_at_the_ends_through_a_change_of_frame_rate(scene, cue):
    strip = strip_of(scene)
    fade(strip, 12)
    scene.render.fps = 50
    api.render(scene)
    right = compat.right_frame(strip)
    assert key_frames(strip, "volume") == [10, 22, right - 12, right]


@pytest.mark.parametrize("method", ["SOFT", "HARD"])
def test_a_piece_keeps_its_fades(scene, cue, method):
    later = editing.split(scene, strip_of(scene), 80, method)
    fade(later, 12)
    move_markers(scene, end=300)
    api.render(scene)
    right = compat.right_frame(later)
    assert key_frames(later, "volume") == [80, 92, right - 12, right]


def test_a_panned_strip_stays_panned(scene, cue):
    strip = strip_of(scene)
    strip.sound.use_mono, strip.pan = True, -1
    move_markers(scene, door=110)
    api.render(scene)
    assert (strip.sound.use_mono, strip.pan) == (True, -1)


def slip(scene, strip):
    strip.sound_offset = 0.25


def retime(scene, strip):
    with editing.editor(scene, strip):
        bpy.ops.sequencer.retiming_segment_speed_set(speed=120)


def swap_sound(scene, strip):
    api.add_cue(scene, "Other", start=300, end=340, expression="b*")
    api.render(scene)
    strip.sound = strip_of(scene, "Other").sound


@pytest.mark.parametrize("edit", [slip, retime, swap_sound])
def test_a_strip_that_plays_out_of_step_is_put_right(scene, cue, tmp_path, edit):
    heard = heard_frames(scene, tmp_path / "mix.wav", 1, 240)
    edit(scene, strip_of(scene))
    assert api.cue_status(scene, cue).state != "FRESH"
    assert api.update(scene).moved == ["Chase"]
    assert api.cue_status(scene, cue).state == "FRESH"
    if edit is retime and bpy.app.version < (5, 0):
        scene = editing.reopen(tmp_path)  # it plays at the old speed till then, as after Reset Retiming
    np.testing.assert_allclose(heard_frames(scene, tmp_path / "mix.wav", 1, 240), heard, atol=0.01)


def test_a_trimmed_duplicate_is_not_taken_for_a_piece(scene, cue):
    strip = strip_of(scene)
    duplicate = editing.duplicate(scene, strip, 400)
    editing.trim(strip, right=100)
    editing.trim(duplicate, left=520)
    move_markers(scene, door=110)
    api.render(scene)
    assert (spans(scene), compat.left_frame(duplicate)) == ([(10, 100)], 520)


def test_pieces_dragged_past_each_other_go_back_in_order(scene, cue):
    first = strip_of(scene)
    editing.split(scene, first, 50)
    before = spans(scene)
    shift(first, 300)
    api.render(scene)
    assert spans(scene) == before


def test_a_gap_outlasts_a_nudge_and_a_ripple_delete_leaves_none(scene, cue):
    middle = editing.split(scene, strip_of(scene), 50)
    last = editing.split(scene, middle, 80)
    compat.top_strips(scene).remove(middle)
    shift(last, 9)
    api.render(scene)
    assert spans(scene) == [(10, 50), (80, 202)]
    scene.frame_current = 60
    with editing.editor(scene):
        bpy.ops.sequencer.gap_remove()
    move_markers(scene, door=76, end=172)
    api.render(scene)
    assert spans(scene) == [(10, 50), (50, 172)]


def test_a_meta_strip_that_cuts_the_cue_off_is_named(scene, cue):
    meta = editing.make_meta(scene, strip_of(scene))
    assert not api.cue_status(scene, cue).problem
    move_markers(scene, end=300)
    assert "Meta strip 'MetaStrip' cuts off" in api.update(scene).lines()[0]
    assert "frames 10 to 300" in api.cue_status(scene, cue).problem
    editing.trim(meta, right=300)
    assert not api.cue_status(scene, cue).problem


def test_a_split_after_a_change_of_frame_rate_is_put_in_step(scene, cue, tmp_path):
    later = editing.split(scene, strip_of(scene), 80)
    scene.render.fps = 30
    api.render(scene)
    editing.split(scene, later, 95)
    api.render(scene)
    assert len(spans(scene)) == 3
    assert miss_ms(scene, heard_frames(scene, tmp_path / "mix.wav", 1, 210), 106) < 1


def test_a_hard_split_between_a_change_of_frame_rate_and_the_update_leaves_no_stray(scene, cue):
    scene.render.fps = 30
    later = editing.split(scene, strip_of(scene), 60, "HARD")
    editing.split(scene, later, 180, "HARD")
    api.render(scene)
    assert spans(scene) == [(10, 60), (60, 180), (180, 203)]
