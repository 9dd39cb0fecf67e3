from fractions import Fraction

import bpy
import pytest

from cuesmith.addon.engine.errors import CuesmithError, LimitError
from cuesmith.addon.host.anchors import LostAnchorError, Timeline, describe_anchor, marker, set_anchor
from support.editing import attach, editor, frames, refresh, reopen


def test_a_marker_is_followed_through_a_move_a_rename_and_reopening(scene, tmp_path):
    door = scene.timeline_markers.new("door", frame=10)
    attach(scene, "door")
    attach(scene, marker(door, offset=-2.5))
    door.frame, door.name = 30, "Tür ♯"
    scene.timeline_markers.new("door", frame=10)
    scene = reopen(tmp_path)
    assert frames(scene) == [30, 27.5]
    assert describe_anchor(scene.cuesmith.cues[1].start, Timeline(scene)) == "marker 'Tür ♯' -2.5"


def test_two_markers_of_one_name_are_not_confused(scene):
    first, second = (scene.timeline_markers.new("hit", frame=frame) for frame in (10, 20))
    attach(scene, first)
    attach(scene, second)
    first.frame, second.frame = 20, 10
    assert frames(scene) == [20, 10]
    with pytest.raises(CuesmithError, match="2 markers are named 'hit', at frames 10, 20"):
        attach(scene, "hit")
    scene.timeline_markers.remove(first)
    assert frames(scene)[:2] == [None, 10]


@pytest.mark.parametrize("refreshes", [False, True])
def test_the_duplicate_of_a_marker_is_another_marker(scene, refreshes):
    door = scene.timeline_markers.new("door", frame=10)
    attach(scene, door)
    for _ in range(2):
        for other in scene.timeline_markers:
            other.select = other == door
        with editor(scene):
            bpy.ops.marker.duplicate(frames=25)
        if refreshes:
            refresh(scene)
    door.frame = 12
    assert sorted(other.frame for other in scene.timeline_markers) == [12, 35, 35]
    assert frames(scene) == [12]


def test_a_deleted_marker_is_named(scene):
    attach(scene, scene.timeline_markers.new("door", frame=10))
    scene.timeline_markers.clear()
    refresh(scene)
    with pytest.raises(LostAnchorError, match="Marker 'door' was deleted"):
        Timeline(scene).frame_of(scene.cuesmith.cues[0].start)


def test_a_fixed_frame_is_exact_to_a_thousandth(scene):
    attach(scene, Fraction(101, 10))
    assert Timeline(scene).frame_of(scene.cuesmith.cues[0].start) == Fraction(101, 10)


@pytest.mark.parametrize(
    ("target", "error", "message"),
    [
        ("dor", CuesmithError, "no marker named 'dor'. Did you mean 'door'"),
        (None, CuesmithError, "Cannot attach to None"),
        (True, CuesmithError, "Cannot attach to True"),
        (float("nan"), CuesmithError, "must be a number"),
        (1e9, LimitError, "where Blender's timeline ends"),
        (marker("door", offset="2"), CuesmithError, "An offset must be a number"),
    ],
)
def test_a_refused_target_leaves_the_anchor_as_it_was(scene, target, error, message):
    attach(scene, scene.timeline_markers.new("door", frame=10))
    with pytest.raises(error, match=message):
        set_anchor(scene, scene.cuesmith.cues[0].start, target)
    assert frames(scene) == [10]


def test_a_marker_of_another_scene_is_refused(scene):
    with pytest.raises(CuesmithError, match="is not a marker of scene"):
        attach(scene, bpy.data.scenes.new("Other").timeline_markers.new("door"))


@pytest.mark.parametrize(
    ("record", "message"),
    [
        ('{"version":2,"what":"new"}', "newer version"),
        ("", "damaged"),
        ("[1]", "damaged"),
        ("[" * 100_000, "damaged"),
        ('{"version":1,"tag":[{}]}', "damaged"),
        ('{"version":1,"frame":NaN}', "damaged"),
    ],
    ids=range(6),
)
def test_an_unreadable_record_is_lost_and_left_untouched(scene, record, message):
    attach(scene, scene.timeline_markers.new("door", frame=10))
    anchor = scene.cuesmith.cues[0].start
    anchor.record = record
    refresh(scene)
    with pytest.raises(LostAnchorError, match=message):
        Timeline(scene).frame_of(anchor)
    assert (anchor.record, describe_anchor(anchor)) == (record, "something unreadable")
