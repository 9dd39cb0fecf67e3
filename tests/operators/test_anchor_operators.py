import bpy
import pytest

from cuesmith.addon import api
from cuesmith.addon.host import compat
from support import editing
from support.editing import add_colour, move
from support.footage import shot, write_video
from support.keying import add_ball, add_rig, curve_of, set_keys

START = "cuesmith.cues[0].start"


@pytest.fixture
def cue(scene):
    return api.add_cue(scene, "Chase", start=1, end=241)


def hit_frames():
    return [api.anchor_frame(hit.anchor) for hit in bpy.context.scene.cuesmith.cues[0].hits]


@pytest.mark.parametrize(
    ("to", "frame"),
    [
        ("MARKER", 7),
        ("STRIP_START", 15),
        ("STRIP_END", 55),
        ("STRIP_FRAME", 33),
        ("KEYFRAME", 27),
        ("FRAME", 28),
    ],
)
def test_attach_and_jump(scene, cue, to, frame):
    scene.timeline_markers.new("door", frame=7).select = True
    strip = scene.sequence_editor.active_strip = add_colour(scene, "Shot", 10, 50)
    add_ball(scene).select_set(True)
    scene.frame_current = 28
    bpy.ops.cuesmith.anchor_attach(anchor_path=START, to=to)
    move(strip, 5)
    bpy.ops.cuesmith.anchor_jump(anchor_path=START)
    assert (cue.start.kind, scene.frame_current) == (to, frame)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("anchor_attach", {"anchor_path": START, "to": "MARKER"}, "Select a marker"),
        ("anchor_attach", {"anchor_path": START, "to": "STRIP_END"}, "Select a strip"),
        ("anchor_attach", {"anchor_path": "render"}, "no anchor at 'render'"),
        ("anchor_relink", {"anchor_path": START}, "not lost"),
        ("hit_add", {}, "inside cue 'Chase'"),
        ("hits_from_markers", {}, "No marker is selected"),
        ("hits_from_cuts", {}, "at least two strips"),
        ("hits_from_keyframes", {}, "No keyframe is selected"),
        ("hits_from_motion", {}, "Select an object"),
        ("hits_from_shots", {}, "Select a movie strip"),
    ],
)
def test_with_nothing_selected_each_says_what_it_needs(cue, name, options, message):
    with pytest.raises(RuntimeError, match=message):
        getattr(bpy.ops.cuesmith, name)(**options)


def test_each_way_of_making_hits_then_reopening_and_removing(scene, cue, tmp_path):
    movie = editing.add_movie(scene, write_video(tmp_path / "reel.avi", shot(1, 20) + shot(2, 20)), start=100)
    movie.select = add_colour(scene, "Card", 140, 200).select = True
    scene.timeline_markers.new("door", frame=7).select = True
    add_ball(scene).select_set(True)
    scene.frame_current = 105
    operators = bpy.ops.cuesmith
    for operator in ("hit_add", "hits_from_markers", "hits_from_cuts", "hits_from_shots", "hits_from_motion"):
        getattr(operators, operator)()
    operators.hits_from_motion(find="PEAKS", channel="Ball: location Z", min_percent=30)
    operators.hits_from_keyframes()
    move(movie, -2)
    editing.reopen(tmp_path)
    assert hit_frames() == [103, 7, 140, 118, 11, 27, 39, 19, 33]
    operators.hit_remove()
    assert hit_frames()[-1] == 19
    operators.hit_remove(all=True)
    assert (hit_frames(), len(bpy.context.scene.timeline_markers)) == ([], 1)


def test_a_hit_at_the_playhead_stays_with_the_shot_that_is_seen(scene, cue):
    seen = add_colour(scene, "Seen", 10, 50)
    add_colour(scene, "Hidden", 10, 50, channel=2)
    scene.sequence_editor.channels[2].mute, scene.frame_current = True, 20
    bpy.ops.cuesmith.hit_add()
    move(seen, 5)
    assert hit_frames() == [25]


def test_footsteps_of_the_selected_bones(scene, cue):
    rig = add_rig(scene, "Foot.L", "Foot.R", "Hand")
    rig.select_set(True)
    for bone, shift in zip(rig.pose.bones, (0, 12, 30), strict=True):
        set_keys(bone, "location", [(1 + shift, 0), (5 + shift, 1), (10 + shift, 0)], 2)
    bpy.ops.object.mode_set(mode="POSE")
    bpy.ops.pose.select_all(action="DESELECT")
    bpy.ops.object.select_pattern(pattern="Foot*")
    bpy.ops.cuesmith.hits_from_motion()
    assert sorted(hit_frames()) == [10, 22]


def test_several_curves_give_hits_in_time_order_or_none_at_all(scene, cue):
    add_ball(scene).select_set(True)
    other = add_ball(scene, [(0, 0), (2, 1), (4, 0)])
    other.select_set(True)
    bpy.ops.cuesmith.hits_from_motion()
    assert (hit_frames(), cue.hits.keys()[0]) == ([4, 11, 27, 39], "contact_1")
    bpy.ops.cuesmith.hit_remove(all=True)
    curve_of(other).modifiers.new("CYCLES")
    cue.end.frame = 4200
    with pytest.raises(RuntimeError, match="more than 1,000 hits"):
        bpy.ops.cuesmith.hits_from_motion()
    assert not cue.hits


def test_undo_brings_a_lost_anchor_back(scene, cue):
    api.add_hit(scene, cue, api.strip_edge(add_colour(scene, "Shot", 10, 50), "end"))
    bpy.ops.ed.undo_push()
    compat.top_strips(scene).remove(compat.top_strips(scene)[0])
    bpy.ops.ed.undo_push()
    with pytest.raises(api.LostAnchorError):
        hit_frames()
    bpy.ops.ed.undo()
    assert hit_frames() == [50]


def replaced_marker(scene):
    yield api.marker(scene.timeline_markers.new("door", frame=20), offset=2)
    scene.timeline_markers.clear()
    scene.timeline_markers.new("door", frame=30)
    yield 32, "MARKER"


def deleted_marker(scene):
    yield api.marker(scene.timeline_markers.new("door", frame=20), offset=2)
    scene.timeline_markers.clear()
    yield 22, "FRAME"


def replaced_shot(scene):
    yield api.strip_edge(add_colour(scene, "Take 1", 20, 50), "start")
    compat.top_strips(scene).remove(compat.top_strips(scene)[0])
    add_colour(scene, "Take 2", 23, 50)
    yield 23, "STRIP_START"


def trimmed_frame(scene):
    yield api.strip_frame(add_colour(scene, "Shot", 20, 50), 45)
    editing.trim(compat.top_strips(scene)[0], right=40)
    yield 39, "STRIP_FRAME"


def deleted_key(scene):
    ball = add_ball(scene)
    yield api.keyframe(ball, "location", 3)
    curve_of(ball).keyframe_points.remove(curve_of(ball).keyframe_points[3])
    yield 33, "KEYFRAME"


@pytest.mark.parametrize(
    "story", [replaced_marker, deleted_marker, replaced_shot, trimmed_frame, deleted_key]
)
def test_a_lost_anchor_is_relinked_to_its_stand_in(scene, cue, story):
    steps = story(scene)
    api.set_anchor(scene, cue.start, next(steps))
    expected = next(steps)
    bpy.ops.cuesmith.anchor_relink(anchor_path=START)
    assert (api.anchor_frame(cue.start), cue.start.kind) == expected
