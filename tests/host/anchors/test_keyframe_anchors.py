import bpy
import pytest

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.host import compat
from cuesmith.addon.host.anchors import Timeline, describe_anchor, keyframe
from support import editing
from support.editing import attach, editor, frames, move, refresh, reopen, split, trim
from support.keying import add_ball, add_object, add_rig, curve_of, height_at, push_down, retime, set_keys


@pytest.fixture
def ball(scene):
    """With anchors on its first two contacts."""
    ball = add_ball(scene)
    for index in (1, 3):
        attach(scene, keyframe(ball, "location", index))
    assert frames(scene) == [11, 27]
    return ball


def test_retimed_keys_a_rename_and_reopening(scene, ball, tmp_path):
    retime(ball, lambda frame: frame * 1.5 + 4)
    ball.name = ball.animation_data.action.name = "Marble"
    scene = reopen(tmp_path)
    assert frames(scene) == [20.5, 44.5]
    assert describe_anchor(scene.cuesmith.cues[0].start, Timeline(scene)) == "key 2 of 'Marble' location Z"


def test_keys_are_added_and_others_deleted(scene, ball):
    set_keys(ball, "location", [(-5, 0.0), (15, 2.0)], 2)
    assert frames(scene) == [11, 27]
    retime(ball, lambda frame: frame + 16)
    curve_of(ball).keyframe_points.remove(curve_of(ball).keyframe_points[-1])
    assert frames(scene) == [27, 43]


def test_one_key_is_dragged_past_another(scene, ball):
    retime(ball, lambda frame: 30 if frame == 11 else frame)
    assert frames(scene) == [30, 27]


def test_a_key_gets_another_value_and_frame(scene, ball):
    curve_of(ball).keyframe_points[1].co_ui = (13, 0.3)
    assert frames(scene) == [13, 27]


def test_a_deleted_key_is_lost_and_its_twin_is_not_taken(scene, ball):
    curve_of(ball).keyframe_points.remove(curve_of(ball).keyframe_points[1])
    assert frames(scene) == [None, 27]


@pytest.mark.parametrize("remove", ["object", "animation"])
def test_deleted_animation_is_lost(scene, ball, remove):
    if remove == "object":
        ball.select_set(True)
        bpy.ops.object.delete()
    else:
        ball.animation_data_clear()
    assert frames(scene) == [None, None]


def test_the_action_is_swapped_for_a_copy(scene, ball):
    ball.animation_data.action = ball.animation_data.action.copy()
    retime(ball, lambda frame: frame + 3)
    assert frames(scene) == [14, 30]


def test_bones_are_renamed(scene):
    rig = add_rig(scene, "Foot.L", "Foot.R")
    for bone, shift in zip(rig.pose.bones, (0, 12), strict=True):
        set_keys(bone, "location", [(1 + shift, 1), (10 + shift, 0)], 2)
    for bone in rig.pose.bones:
        attach(scene, keyframe(rig, bone.path_from_id("location"), 1))
    for old, new in (("Foot.L", "x"), ("Foot.R", "Foot.L"), ("x", 'Paw "R"')):
        rig.data.bones[old].name = new
    assert frames(scene) == [10, 22]
    refresh(scene)
    retime(rig, lambda frame: frame + 1)
    assert frames(scene) == [11, 23]


def test_a_shape_key_and_a_camera(scene):
    face = add_object(scene, "Face", bpy.data.meshes.new("Face"))
    face.shape_key_add(name="Basis")
    blink = face.shape_key_add(name="Blink")
    set_keys(blink, "value", [(1, 0), (8, 1)])
    camera = add_object(scene, "Camera", bpy.data.cameras.new("Camera"))
    set_keys(camera.data, "lens", [(1, 35), (20, 80)])
    attach(scene, keyframe(face, 'key_blocks["Blink"].value', 1))
    attach(scene, keyframe(camera, "lens", -1))
    attach(scene, keyframe(camera.data, "lens", -1))
    blink.name = "Wink"
    retime(face.data.shape_keys, lambda frame: frame + 2)
    retime(camera.data, lambda frame: frame * 2)
    assert frames(scene) == [10, 40, 40]


@pytest.mark.skipif(bpy.app.version < (4, 4), reason="actions have slots from Blender 4.4")
def test_two_objects_share_a_slotted_action(scene, ball):
    other = add_object(scene, "Other")
    action = other.animation_data_create().action = ball.animation_data.action
    other.animation_data.action_slot = action.slots.new("OBJECT", "Other")
    set_keys(other, "location", [(50, 1), (60, 0)], 2)
    attach(scene, keyframe(other, "location", 1))
    retime(other, lambda frame: frame + 5)
    assert frames(scene) == [11, 27, 65]


@pytest.mark.parametrize("reverse", [False, True])
def test_nla_offset_scale_and_repeat_agree_with_blender(scene, reverse):
    ball = add_ball(scene)
    attach(scene, keyframe(ball, "location", 2))
    strip = push_down(ball, 100)
    assert frames(scene) == [118]
    strip.scale, strip.repeat, strip.use_reverse = 1.5, 2, reverse
    attach(scene, keyframe(ball, "location", 2, repeat=1))
    first, second = frames(scene)
    assert second - first == 38 * 1.5
    assert [height_at(scene, ball, frame) for frame in (first, second)] == pytest.approx([2.5, 2.5])
    strip.repeat = 1
    assert frames(scene) == [first, None]


def test_a_repeat_of_a_cycles_modifier(scene):
    ball = add_ball(scene, [(1, 0), (7, 1), (13, 0)])
    curve_of(ball).modifiers.new("CYCLES")
    attach(scene, keyframe(ball, "location", 1, repeat=3))
    retime(ball, lambda frame: frame * 2)
    assert frames(scene) == [14 + 3 * 24]
    assert height_at(scene, ball, 14 + 3 * 24) == 1


@pytest.fixture
def shot(scene):
    """A scene strip from frame 101, of a scene that starts at its frame 5, with two anchors on its ball."""
    source = bpy.data.scenes.new("Animation")
    source.frame_start, source.frame_end = 5, 60
    ball = add_ball(source)
    strip = compat.top_strips(scene).new_scene("Shot", source, 1, 101)
    for index in (1, 3):
        attach(scene, keyframe(ball, "location", index))
    assert frames(scene) == [107, 123]
    return strip


def test_through_a_scene_strip(scene, shot, tmp_path):
    move(split(scene, shot, 115), 40)
    assert frames(scene) == [107, 163]
    refresh(scene)
    retime(bpy.data.objects["Ball"], lambda frame: frame + 10)
    assert frames(scene) == [157, 173]
    assert frames(reopen(tmp_path)) == [157, 173]


def test_a_scene_strip_is_trimmed_copied_and_deleted(scene, shot):
    editing.duplicate(scene, shot, 200)
    refresh(scene)
    trim(shot, left=110)
    assert frames(scene) == [None, 123]
    compat.top_strips(scene).remove(shot)
    assert frames(scene) == [None, None]


def test_a_scene_strip_shows_the_frame_that_blender_renders(scene, tmp_path):
    source = bpy.data.scenes.new("Reel")
    source.frame_start, source.frame_end = 5, 60
    source.render.resolution_x, source.render.resolution_y = 64, 16
    editing.add_movie(source, editing.numbered_movie(tmp_path), start=0)
    ball = add_ball(source)
    strip = compat.top_strips(scene).new_scene("Shot", source, 1, 101)
    strip.scene_input = "SEQUENCER"
    attach(scene, keyframe(ball, "location", 3))
    move(split(scene, strip, 110), 7)
    (frame,) = map(int, frames(scene))
    assert editing.numbers_shown(scene, tmp_path, frame, frame) == {frame: 27}


def test_a_full_copy_of_the_scene_follows_its_own_objects(scene, ball):
    with editor(scene):
        bpy.ops.scene.new(type="FULL_COPY")
    copy = bpy.data.scenes[1]
    (copied_ball,) = copy.objects
    if copied_ball.animation_data.action == ball.animation_data.action:
        copied_ball.animation_data.action = ball.animation_data.action.copy()
    retime(copied_ball, lambda frame: frame + 5)
    assert (frames(scene), frames(copy)) == ([11, 27], [16, 32])


@pytest.mark.parametrize(
    ("path", "index", "options", "message"),
    [
        ("locaton", 0, {}, "Did you mean 'location'"),
        ("location", 6, {}, "has 6 keyframes"),
        ("location", 0, {"array_index": 0}, "with these options"),
        ("location", 0, {"repeat": 1}, "does not play in repeat 1"),
        ("location", 0, {"repeat": "1"}, "whole number"),
    ],
)
def test_bad_keyframes(scene, ball, path, index, options, message):
    with pytest.raises(CuesmithError, match=message):
        attach(scene, keyframe(ball, path, index, **options))
