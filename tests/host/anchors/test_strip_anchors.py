import random
import wave

import bpy
import pytest

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.host import compat
from cuesmith.addon.host.anchors import Timeline, describe_anchor, strip_edge, strip_frame
from support import editing
from support.editing import attach, duplicate, editor, frames, make_meta, move, refresh, reopen, split, trim


@pytest.fixture(scope="module")
def movie(tmp_path_factory):
    return editing.numbered_movie(tmp_path_factory.mktemp("movie"))


def attach_three(scene, strip, frame):
    for target in (strip_edge(strip, "start"), strip_frame(strip, frame), strip_edge(strip, "end")):
        attach(scene, target)


@pytest.fixture
def shot(scene, movie):
    """A movie on frames 100 to 179, with anchors on its start, its source frame 50 and its end."""
    strip = editing.add_movie(scene, movie, start=90)
    trim(strip, left=100, right=180)
    attach_three(scene, strip, 140)
    assert frames(scene) == [100, 140, 180]
    return strip


@pytest.fixture(params=[False, True], ids=["at once", "refreshed"])
def after_edit(request, scene):
    """Anchors must come out the same whether or not they were refreshed between two edits."""
    return (lambda: refresh(scene)) if request.param else (lambda: None)


def test_rename_and_move(scene, shot, movie, tmp_path):
    shot.name, shot.channel = "Wide", 3
    move(shot, 7)
    editing.add_movie(scene, movie, "Shot", start=100)
    scene = reopen(tmp_path)
    assert frames(scene) == [107, 147, 187]
    assert describe_anchor(scene.cuesmith.cues[2].start, Timeline(scene)) == "end of strip 'Wide'"


def test_ripple_edit(scene, shot):
    first = editing.add_colour(scene, "Title", 1, 100)
    trim(first, right=70)
    scene.frame_current = 80
    with editor(scene, first):
        bpy.ops.sequencer.gap_remove()
    assert frames(scene) == [70, 110, 150]


def test_trims_move_edges_and_not_content(scene, shot):
    trim(shot, left=120, right=160)
    assert frames(scene) == [120, 140, 160]
    trim(shot, right=140)
    refresh(scene)
    assert frames(scene) == [120, None, 140]
    trim(shot, right=141)
    assert frames(scene) == [120, 140, 141]


def test_a_slip_moves_content_and_not_edges(scene, shot):
    with editor(scene, shot):
        bpy.ops.sequencer.slip(offset=5)
    assert compat.content_start(shot) != 90
    assert frames(scene) == [100, compat.content_start(shot) + 50, 180]


@pytest.mark.parametrize("kind", ["SOFT", "HARD"])
@pytest.mark.parametrize(("cut", "content"), [(120, 170), (140, 170), (141, 140)])
def test_a_split_hands_anchors_to_the_right_piece(scene, shot, after_edit, kind, cut, content):
    later = split(scene, shot, cut, kind)
    after_edit()
    assert frames(scene) == [100, 140, 180]
    move(later, 30)
    assert frames(scene) == [100, content, 210]


def test_the_middle_is_cut_out_and_the_gap_closed(scene, shot, after_edit):
    middle = split(scene, shot, 110)
    after_edit()
    last = split(scene, middle, 130)
    after_edit()
    compat.top_strips(scene).remove(middle)
    move(last, -20)
    assert frames(scene) == [100, 120, 160]


def test_the_head_is_cut_off(scene, shot, after_edit):
    split(scene, shot, 110)
    after_edit()
    compat.top_strips(scene).remove(shot)
    assert frames(scene) == [110, 140, 180]


def test_the_tail_is_cut_off(scene, shot, after_edit):
    tail = split(scene, shot, 130)
    after_edit()
    compat.top_strips(scene).remove(tail)
    assert frames(scene) == [100, None, 130]


def test_a_split_is_rolled_over_the_frame(scene, shot, after_edit):
    later = split(scene, shot, 130)
    after_edit()
    trim(later, left=150)
    trim(shot, right=150)
    assert frames(scene) == [100, 140, 180]


def test_pieces_change_places(scene, shot, after_edit):
    later = split(scene, shot, 130)
    after_edit()
    move(later, -80)
    assert frames(scene) == [100, 60, 100]


def test_a_duplicate_is_another_strip(scene, shot, after_edit):
    duplicate(scene, shot, 200)
    after_edit()
    shot.name = "Renamed"
    assert frames(scene) == [100, 140, 180]
    after_edit()
    move(shot, 5)
    trim(shot, right=175)
    assert frames(scene) == [105, 145, 175]


def test_a_copy_does_not_stand_in_for_its_deleted_original(scene, shot):
    duplicate(scene, shot, 200)
    refresh(scene)
    compat.top_strips(scene).remove(shot)
    assert frames(scene) == [None, None, None]


def test_meta_strips(scene, shot, after_edit):
    meta = make_meta(scene, make_meta(scene, shot))
    after_edit()
    move(meta, 10)
    assert frames(scene) == [110, 150, 190]
    trim(meta, left=120, right=170)
    after_edit()
    assert frames(scene) == [120, 150, 170]
    move(split(scene, meta, 130), 20)
    assert frames(scene) == [120, 170, 190]


def test_anchors_on_a_meta_strip(scene, movie):
    meta = make_meta(scene, editing.add_movie(scene, movie, start=10))
    attach_three(scene, meta, 50)
    move(meta, 5)
    trim(meta, left=20)
    assert frames(scene) == [20, 55, 115]
    move(split(scene, meta, 30, "HARD"), 10)
    assert frames(scene)[:2] == [20, 65]


def test_a_meta_strip_is_taken_apart(scene, shot):
    meta = make_meta(scene, shot)
    move(meta, 10)
    refresh(scene)
    with editor(scene, meta):
        bpy.ops.sequencer.meta_separate()
    assert frames(scene) == [110, 150, 190]


def test_retiming(scene, shot, tmp_path):
    with editor(scene, shot):
        bpy.ops.sequencer.retiming_segment_speed_set(speed=50)
    start, content, end = frames(scene)
    assert (start, end) == (compat.left_frame(shot), compat.right_frame(shot))
    shown = editing.numbers_shown(scene, tmp_path, int(content) - 1, int(content))
    assert list(shown.values()) == [49, 50]


def test_a_change_of_frame_rate(scene, movie, tmp_path):
    strip = editing.import_movie(scene, movie)
    attach_three(scene, strip, 49)
    scene.render.fps = 48
    start, content, end = frames(scene)
    assert (start, end) == (1, compat.right_frame(strip))
    assert list(editing.numbers_shown(scene, tmp_path, int(content) - 1, int(content)).values()) == [47, 48]


@pytest.mark.skipif(not bpy.app.build_options.audaspace, reason="this build of Blender has no sound")
def test_a_moment_of_a_sound_keeps_its_seconds_when_the_frame_rate_changes(scene, tmp_path):
    with wave.open(str(tmp_path / "take.wav"), "wb") as file:
        file.setparams((1, 2, 8000, 0, "NONE", ""))
        file.writeframes(bytes(2 * 8000 * 4))
    strip = compat.top_strips(scene).new_sound("Take", str(tmp_path / "take.wav"), 1, 10)
    attach(scene, strip_frame(strip, 10 + 36))
    scene.render.fps = 25
    assert frames(scene) == [10 + 37.5]


def test_a_still_is_split_and_copied(scene, after_edit):
    title = editing.add_colour(scene, "Title", 10, 50)
    attach_three(scene, title, 40)
    duplicate(scene, title, 100)
    after_edit()
    later = split(scene, title, 30)
    after_edit()
    assert frames(scene) == [10, 40, 50]
    refresh(scene)
    move(later, 5)
    assert frames(scene) == [10, 45, 55]


def test_a_copied_scene_follows_its_own_strips_and_markers(scene, shot):
    attach(scene, scene.timeline_markers.new("door", frame=5))
    with editor(scene):
        bpy.ops.scene.new(type="FULL_COPY")
    copy = bpy.data.scenes[1]
    move(compat.top_strips(copy)[0], 10)
    copy.timeline_markers[0].frame = 6
    assert (frames(scene), frames(copy)) == ([100, 140, 180, 5], [110, 150, 190, 6])


def test_bad_targets(scene, shot):
    with pytest.raises(CuesmithError, match="runs from frame 100 to 179"):
        attach(scene, strip_frame(shot, 180))
    with pytest.raises(CuesmithError, match="'start' or 'end'"):
        strip_edge(shot, "left")
    with pytest.raises(CuesmithError, match="Expected a strip"):
        strip_edge("Shot", "start")
    with pytest.raises(CuesmithError, match="is not in scene"):
        attach(bpy.data.scenes.new("Other"), strip_edge(shot, "start"))


@pytest.mark.parametrize("seed", range(12))
def test_content_anchors_agree_with_the_render_after_random_edits(scene, movie, tmp_path, seed):
    chance = random.Random(seed)
    editing.add_movie(scene, movie, start=1)
    numbers = range(5, 100, 10)
    for number in numbers:
        attach(scene, strip_frame(editing.strip_at(scene, 1), 1 + number))
    for _ in range(8):
        _edit_at_random(scene, chance)
        if chance.random() < 0.5:
            refresh(scene)
    last = max(map(compat.right_frame, compat.top_strips(scene)))
    shown = editing.numbers_shown(scene, tmp_path, 1, last)
    where = {number: frame for frame, number in shown.items()}
    assert frames(scene) == [where.get(number) for number in numbers]


def _edit_at_random(scene, chance):
    strips = sorted(compat.top_strips(scene), key=compat.left_frame)
    strip = chance.choice(strips)
    left, right = compat.left_frame(strip), compat.right_frame(strip)
    edit = chance.choice(["split", "split", "split", "trim", "rename", "to the end", "delete", "meta"])
    if edit == "split" and right - left > 1:
        # Blender's hard split of a meta strip leaves the later piece as long as the whole.
        kind = "SOFT" if strip.type == "META" else chance.choice(["SOFT", "HARD"])
        split(scene, strip, chance.randrange(left + 1, right), kind)
    elif edit == "trim" and right - left > 8:
        trim(strip, left=left + chance.randrange(4), right=right - chance.randrange(4))
    elif edit == "rename":
        strip.name = f"Take {chance.randrange(100)}"
    elif edit == "to the end":
        move(strip, compat.right_frame(strips[-1]) - left)
    elif edit == "delete" and len(strips) > 2:
        compat.top_strips(scene).remove(strip)
    elif edit == "meta":
        make_meta(scene, strip)
