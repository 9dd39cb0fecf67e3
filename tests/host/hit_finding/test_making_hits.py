import bpy
import numpy as np
import pytest

from cuesmith.addon import api
from cuesmith.addon.host import compat, jobs
from cuesmith.addon.host.hit_finding.report import hit_reports
from cuesmith.addon.host.hit_finding.shots import start_shot_search
from support import editing
from support.editing import add_colour, move, trim
from support.footage import shot, write_video
from support.keying import add_ball, add_object, curve_of, height_at, push_down, retime, set_keys
from support.media import shared_media


@pytest.fixture
def cue(scene):
    return api.add_cue(scene, "Chase", start=1, end=241)


def frames_of(hits):
    return [float(api.anchor_frame(hit.anchor)) for hit in hits]


def test_selected_markers_inside_the_cue_become_hits_once(scene, cue):
    for name, frame in (("door", 50), ("door", 20), ("", 70), ("late", 300), ("unselected", 90)):
        scene.timeline_markers.new(name, frame=frame).select = name != "unselected"
    hits = api.hits_from_markers(scene, "Chase", kind="bar")
    assert [(hit.name, hit.kind) for hit in hits] == [("door", "BAR"), ("door_2", "BAR"), ("marker_1", "BAR")]
    assert frames_of(hits) == [20, 50, 70]
    assert api.hits_from_markers(scene, cue) == []


def test_cuts_gaps_and_a_cutaway(scene, cue):
    spans = ((10, 40, 1), (40, 80, 1), (90, 150, 1), (100, 120, 2))
    strips = [add_colour(scene, "Shot", start, end, channel=channel) for start, end, channel in spans]
    assert frames_of(api.hits_from_cuts(scene, cue, strips)) == [40, 80, 90, 100, 120]
    move(strips[1], 5)
    assert frames_of(cue.hits) == [45, 85, 90, 100, 120]
    with pytest.raises(api.CuesmithError, match="at least two strips"):
        api.hits_from_cuts(scene, cue, strips[:1])


def test_selected_keys_of_several_channels_make_one_hit(scene, cue):
    box = add_object(scene, "Box")
    set_keys(box, "location", [(frame, (frame, 0, 0)) for frame in (10, 20, 30)])
    for fcurve in compat.active_fcurves(box):
        fcurve.keyframe_points[1].select_control_point = False
    assert frames_of(api.hits_from_keyframes(scene, cue, [box])) == [10, 30]


def test_contacts_and_peaks_follow_their_keys(scene, cue):
    ball = add_ball(scene)
    assert frames_of(api.hits_from_contacts(scene, cue, ball)) == [11, 27, 39]
    assert frames_of(api.hits_from_peaks(scene, cue, ball, min_share=0.3)) == [19]
    retime(ball, lambda frame: frame * 2)
    assert frames_of(cue.hits) == [22, 54, 78, 38]


def test_contacts_between_keys_with_bounce_easing(scene, cue):
    ball = add_ball(scene, [(1, 5), (111, 0)])
    key = curve_of(ball).keyframe_points[0]
    key.interpolation, key.easing = "BOUNCE", "EASE_OUT"
    # Penner's bounce lands after 4, 8, 10 and 11 elevenths of its time.
    assert frames_of(api.hits_from_contacts(scene, cue, ball, min_share=0.01)) == [41, 81, 101, 111]
    retime(ball, lambda frame: 1 + (frame - 1) / 2)
    assert frames_of(cue.hits) == [21, 41, 51, 56]


@pytest.mark.parametrize("looped_by", ["modifier", "NLA", "reversed NLA"])
def test_every_step_of_a_walk_cycle(scene, cue, looped_by):
    foot = add_ball(scene, [(1, 0), (9, 1), (21, 0), (49, 0)])
    if looped_by == "modifier":
        curve_of(foot).modifiers.new("CYCLES")
    else:
        strip = push_down(foot, 1)
        strip.repeat, strip.use_reverse = 6, looped_by == "reversed NLA"
    heights = {frame: height_at(scene, foot, frame) for frame in range(1, 241)}
    landings = [frame for frame in range(2, 241) if heights[frame] < 1e-5 < heights[frame - 1]]
    assert len(landings) >= 4
    assert frames_of(api.hits_from_contacts(scene, cue, foot)) == landings


def test_contacts_in_each_scene_strip_that_shows_them(scene, cue):
    source = bpy.data.scenes.new("Animation")
    source.frame_end = 30
    ball = add_ball(source)
    with pytest.raises(api.CuesmithError, match="no scene strip shows it"):
        api.hits_from_contacts(scene, cue, ball)
    strips = [compat.top_strips(scene).new_scene("Shot", source, 1, start) for start in (51, 151)]
    assert frames_of(api.hits_from_contacts(scene, cue, ball)) == [61, 77, 161, 177]
    move(strips[1], 9)
    assert frames_of(cue.hits) == [61, 77, 170, 186]


@pytest.mark.parametrize("muted", ["track", "strip", "curve", "all of the NLA", "by a solo"])
def test_muted_animation_gives_no_hits_and_keeps_those_it_has(scene, cue, muted):
    ball = add_ball(scene)
    curve, strip, animation = curve_of(ball), push_down(ball, 101), ball.animation_data
    api.add_hit(scene, cue, api.keyframe(ball, "location", 2))
    animation.nla_tracks[0].mute, strip.mute, curve.mute = (
        muted == each for each in ("track", "strip", "curve")
    )
    animation.use_nla = muted != "all of the NLA"
    if muted == "by a solo":
        animation.nla_tracks.new().is_solo = True
    assert height_at(scene, ball, 119) == height_at(scene, ball, 111)
    with pytest.raises(api.CuesmithError, match="is muted"):
        api.hits_from_contacts(scene, cue, ball)
    with pytest.raises(api.CuesmithError, match="No keyframe is selected"):
        api.hits_from_keyframes(scene, cue, ball)
    assert frames_of(cue.hits) == [119]


def test_a_stashed_take_is_passed_over(scene, cue):
    ball = add_ball(scene)
    push_down(ball, 101)
    ball.animation_data.nla_tracks[0].mute = True
    set_keys(ball, "location", [(1, 1), (50, 0)], 2)
    assert frames_of(api.hits_from_contacts(scene, cue, ball)) == [50]


def test_markers_by_name_and_one_in_place_of_several(scene, cue):
    door, _, _ = (scene.timeline_markers.new(name, frame=10 * len(name)) for name in ("door", "gun", "fall!"))
    assert frames_of(api.hits_from_markers(scene, cue, door)) == [40]
    assert frames_of(api.hits_from_markers(scene, cue, ["gun"])) == [30]
    assert frames_of(api.hits_from_markers(scene, cue, scene.timeline_markers)) == [50]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda scene, cue, ball: api.anchor_frame(cue), "Expected an anchor"),
        (lambda scene, cue, ball: api.describe_anchor("start"), "Expected an anchor"),
        (lambda scene, cue, ball: api.relink_anchor(None), "Expected an anchor"),
        (lambda scene, cue, ball: api.set_anchor(scene, cue, 5), "Expected an anchor"),
        (lambda scene, cue, ball: api.set_anchor(bpy.data.scenes.new("B"), cue.start, 5), "belongs to scene"),
        (lambda scene, cue, ball: api.hits_from_markers(scene, cue, [5]), "not a marker"),
        (lambda scene, cue, ball: api.hits_from_cuts(None, cue), "must be a scene"),
        (lambda scene, cue, ball: api.hits_from_cuts(scene, cue, 5), "Expected a strip"),
        (lambda scene, cue, ball: api.hits_from_peaks(scene, cue, ball, 2), "must be text"),
        (lambda scene, cue, ball: api.hits_from_peaks(scene, cue, ball, min_share="5%"), "from 0 to 1"),
        (lambda scene, cue, ball: api.hits_from_peaks(scene, cue, ball, kind="one_off"), "not a kind"),
        (lambda scene, cue, ball: api.hits_from_shots(scene, cue, ball, changes=()), "at least one kind"),
        (lambda scene, cue, ball: api.find_cuts("a.mp4", sensitivity="high"), "between 0.25 and 4"),
    ],
)
def test_a_scripts_slips_get_a_message(scene, cue, call, message):
    with pytest.raises(api.CuesmithError, match=message):
        call(scene, cue, add_ball(scene))


def test_too_many_hits_are_refused_and_none_is_added(scene):
    ball = add_ball(scene, [(0, 0), (1, 1), (2, 0)])
    curve_of(ball).modifiers.new("CYCLES")
    cue = api.add_cue(scene, "Long", start=1, end=3000)
    with pytest.raises(api.LimitError, match="more than 1,000 hits"):
        api.hits_from_peaks(scene, cue, ball)
    assert not cue.hits


@pytest.mark.parametrize("playback", ["plain", "other rate", "reversed"])
def test_shot_changes_are_where_blender_shows_them(scene, cue, tmp_path, playback):
    frames = [np.full((16, 64, 3), level) for level in (40, 200, 90, 250, 30) for _ in range(17)]
    path = write_video(tmp_path / "reel.avi", frames, 30 if playback == "other rate" else 24)
    strip = editing.import_movie(scene, path, start=5)
    strip.use_reverse_frames = playback == "reversed"
    trim(strip, left=25)
    api.hits_from_shots(scene, cue, strip)
    move(strip, 3)
    shown = editing.rendered_frames(scene, tmp_path, 28, compat.right_frame(strip) - 1)
    changes = [frame for frame in list(shown)[1:] if abs(shown[frame].mean() - shown[frame - 1].mean()) > 20]
    assert len(changes) == 3
    assert frames_of(cue.hits) == changes


def test_a_real_movie_with_millisecond_timestamps(scene, cue, tmp_path):
    strip = editing.add_movie(scene, shared_media("video/big_buck_bunny_0_30.webm"), start=-170)
    hits = frames_of(api.hits_from_shots(scene, cue, strip))
    assert len(hits) == 2
    for frame in map(int, hits):
        before, after = editing.rendered_frames(scene, tmp_path, frame - 1, frame).values()
        assert np.abs(after - before.astype(float)).mean() > 30


def test_a_search_in_the_background_lands_on_the_strip_as_it_is_by_then(scene, cue, tmp_path):
    path = write_video(tmp_path / "reel.avi", shot(1, 20) + shot(2, 20))
    assert api.find_cuts(path) == api.find_cuts(path, changes="Cut") == [20]
    strip, added = editing.add_movie(scene, path), []
    with jobs.in_background() as batch:
        start_shot_search(scene, cue, strip, ["cut"], 1.0, "BEAT", added.extend)
    move(strip, 10)
    while jobs.poll():
        jobs.running()[0].child.has_ended(30)
    assert (batch.errors, frames_of(added)) == ([], [31])
    path.unlink()
    with pytest.raises(api.FileError, match="does not exist"):
        api.hits_from_shots(scene, cue, strip)


def test_a_movie_that_is_cut_short_is_refused(tmp_path):
    path = write_video(tmp_path / "reel.avi", shot(1, 60) + shot(2, 20))
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(api.FileError, match="is cut short"):
        api.find_cuts(path)


def test_reports_give_each_hits_error_in_frames(scene):
    api.add_motif(scene, "a", "C4:q", instrument="click")
    cue = api.add_cue(scene, "Pulse", start=1, end=241, expression="a*")
    api.add_hit(scene, cue, 121)
    api.add_hit(scene, cue, 66, hard=False, weight=0)
    api.add_hit(scene, cue, 100, kind="NONE")
    api.add_hit(scene, cue, 300, kind="NONE")
    reports = hit_reports(scene, cue)
    assert [report.brief for report in reports] == ["exact", "-5.0 fr", "", "outside"]
    assert [report.is_missed for report in reports] == [False, True, False, True]
