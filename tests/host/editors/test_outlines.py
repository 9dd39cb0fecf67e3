import bpy
import pytest

from cuesmith.addon import api
from cuesmith.addon.host import status_cache
from cuesmith.addon.host.editors import screen
from cuesmith.addon.host.editors.band import BandTarget
from cuesmith.addon.host.sources import score
from support.editors import add_click_cue, chooser_of, shown, switches
from support.scenes import add_chase, add_markers, shift, strip_of


def outlines(scene, **options):
    return {box.outline.name: box.outline for box in shown(scene, **options).band.boxes}


def test_motifs_bars_and_beats_stand_at_their_times(scene):
    cue = add_click_cue(scene, "d (b* & a*)", 4)
    api.add_hit(scene, cue, 30, motif="b")
    music = outlines(scene)["Cue"].music
    assert music.layers[0] == [(0, 2, "d", None), (2, 3, "b", 0), (3, 4, "b", 0)]
    assert [span[:3] for span in music.layers[2]] == [(1.25, 2.25, "b")]
    assert music.parts == [(0, 2, "", None), (2, 4, "b*", 0)]
    assert (music.bars, music.beats) == ([0, 2], [0.5, 1, 1.5, 2.5, 3, 3.5])


@pytest.mark.parametrize("is_active", [True, False])
def test_a_re_edit_shows_how_far_off_the_sound_is(scene, is_active):
    add_chase(scene)
    assert outlines(scene)["Chase"].note == "not rendered"
    api.render(scene)
    scene.cuesmith.active_cue_index = 0 if is_active else 1
    fresh = outlines(scene)["Chase"]
    assert (fresh.note, fresh.gap_frames, fresh.hits[0].is_met) == ("", 0, True)

    scene.timeline_markers["door"].frame += 7
    scene.timeline_markers["end"].frame += 24
    stale = outlines(scene)["Chase"]
    assert (stale.note, stale.gap_frames, stale.hits[0].is_met) == ("stale", -24, False)
    assert stale.hits[0].error_frames == pytest.approx(-7, abs=0.02)
    assert stale.music.seconds == pytest.approx(9 if is_active else 8)

    shift(strip_of(scene), 7)
    assert outlines(scene)["Chase"].hits[0].is_met


def test_only_the_active_cue_is_fitted(scene, monkeypatch):
    for number in range(4):
        add_click_cue(scene, "a* b", 0, start=100 * number, end=100 * number + 61 + number)
    api.render(scene)
    for cue in scene.cuesmith.cues:
        cue.end.frame += 11
    fitted, fit_job = [], score.fit_job
    monkeypatch.setattr(score, "fit_job", lambda job, motifs: (fitted.append(job), fit_job(job, motifs))[1])
    assert all(each.music and each.gap_frames == -11 for each in outlines(scene).values())
    assert len(fitted) == 1


def test_keeping_the_tempo_shows_the_gap(scene):
    cue = add_click_cue(scene, "d*", 7.5)
    cue.score.tempo_mode = "KEEP"
    assert outlines(scene)["Cue"].gap_frames == 12


def test_trouble_is_named_and_the_cue_stays_in_view(scene):
    cue = add_chase(scene)
    api.render(scene)
    scene.timeline_markers["door"].frame = 201
    outline = outlines(scene)["Chase"]
    assert outline.note == "does not fit" and outline.hits[0].is_in_conflict and "door" in outline.problem

    cue.score.expression = "b* ("
    assert (outlines(scene)["Chase"].note, outlines(scene)["Chase"].music) == ("error", None)

    scene.timeline_markers.remove(scene.timeline_markers["end"])
    assert (outlines(scene)["Chase"].note, outlines(scene)["Chase"].picture.end) == ("anchor lost", 202)


def test_a_damaged_fit_draws_the_cue_without_its_motifs(scene):
    cue = add_chase(scene)
    api.render(scene)
    cue.score.fit_json, scene.cuesmith.active_cue_index = "{", 1
    outline = outlines(scene)["Chase"]
    assert outline.music is None and "damaged" in outline.problem


def test_overlapping_cues_get_rows_and_each_can_be_pointed_at(scene):
    add_markers(scene, door=150)
    for start, end in ((0, 100), (100, 200), (50, 150)):
        add_click_cue(scene, "a* @door b*" if start == 100 else "a*", 0, start=start, end=end)
    api.render(scene)
    band = shown(scene).band
    boxes = {box.outline.picture.start: box for box in band.boxes}
    assert boxes[0].rect.top == boxes[100].rect.top and boxes[50].rect.top < boxes[0].rect.bottom
    assert (boxes[100].rect.left, boxes[100].rect.right) == (440, 840)
    assert band.target_at(500, boxes[100].rect.top - 3) == BandTarget(boxes[100], None)
    assert band.target_at(641, boxes[100].rect.bottom + 3).detail.name == "door"
    assert [boxes[100].section_at(band.viewport, x) for x in (630, 650)] == [0, 1]
    assert (
        band.target_at(500, band.bottom - 5) is None and band.target_at(900, boxes[100].rect.top - 3) is None
    )


def test_the_hint_is_the_tempo_that_needs_no_bending(scene):
    cue = add_click_cue(scene, "d d d d d d", 10)
    switches(show_tempo=True)
    assert shown(scene).lane.tempos.exact_bpm == pytest.approx(144)
    point = api.add_tempo_point(scene, cue, 10, 150)
    lane = shown(scene).lane
    # A ramp from 120 has a mean of 144 if it ends at 168.
    assert lane.tempos.exact_bpm == pytest.approx(168) and not lane.tempos.is_exact
    assert lane.hint_place[0] == lane.viewport.x_at(240) and lane.bpm_at(lane.hint_place[1]) == pytest.approx(
        168
    )
    places = (
        lane.hint_place,
        (lane.x_at(10), lane.y_at(150)),
        (lane.x_at(5), lane.y_at(135)),
        (lane.x_at(5), lane.y_at(165)),
    )
    assert [lane.target_at(*place).kind for place in places] == ["HINT", "POINT", "CURVE", "GROUND"]
    point.bpm = lane.tempos.exact_bpm
    lane = shown(scene).lane
    assert lane.tempos.is_exact and lane.hint_place is None
    assert lane.tempos.played.bpm_at(5) == pytest.approx(144)


def test_a_point_past_the_end_of_a_shortened_cue_can_be_reached(scene):
    api.add_tempo_point(scene, add_click_cue(scene, "a*", 5), 8, 130)
    switches(show_tempo=True)
    lane = shown(scene).lane
    assert lane.target_at(lane.x_at(8), lane.y_at(130)).handle.seconds == 8
    assert shown(scene, first_frame=1000).lane is None


def test_a_conflict_that_the_cues_pack_will_mend_is_only_stale(scene):
    (end,) = add_markers(scene, end=60 * 24)
    cue = api.score_cut(scene, "Tender", start=0, end=end, render=False)
    end.frame = 5 * 24
    with pytest.raises(api.FitError):
        api.cue_fit(scene, cue)
    assert (outlines(scene)["Tender"].note, outlines(scene)["Tender"].problem) == ("not rendered", "")
    assert "Update the cue" in chooser_of(scene).notice
    cue.score.expression += " "
    assert outlines(scene)["Tender"].problem


def test_a_hit_that_the_music_ignores_has_no_error(scene):
    cue = add_chase(scene)
    hit = api.add_hit(scene, cue, 50, name="aside", kind="NONE")
    api.render(scene)
    hit.anchor.frame += 5
    assert [(mark.name, mark.error_frames is None) for mark in outlines(scene)["Chase"].hits] == [
        ("aside", True),
        ("door", False),
    ]


def test_nothing_is_fitted_while_strips_are_dragged(scene, monkeypatch):
    add_chase(scene)
    api.render(scene)
    view, viewport = switches(show_tempo=True, show_chooser=True), shown(scene).band.viewport
    with monkeypatch.context() as patch:
        patch.setattr(status_cache, "is_dragging", lambda: True)
        patch.setattr(score, "fit_job", lambda *arguments: pytest.fail("It was fitted."))
        scene.timeline_markers["end"].frame += 37
        during = screen.lay_out(scene, view, viewport)
    assert during.band.boxes[0].outline.gap_frames == -37 and during.lane.tempos.picture.end == 202
    after = screen.lay_out(scene, view, viewport)
    assert (
        after.band.boxes[0].outline.music.seconds == pytest.approx(229 / 24)
        and after.lane.tempos.picture.end == 239
    )


@pytest.mark.parametrize("bpm", range(84, 150, 7))
def test_taking_the_hint_keeps_the_arrangement_that_it_was_for(scene, bpm):
    cue = add_click_cue(scene, "d+ b? @x d+ @y d* b", 0, end=500, hits={"x": 130, "y": 331}, bpm=bpm)
    api.add_tempo_point(scene, cue, 3, bpm + 4)
    switches(show_tempo=True)
    before, hint = api.cue_fit(scene, cue).counts, shown(scene).lane.tempos.exact_bpm
    bpy.ops.cuesmith.tempo_fit()
    assert api.cue_fit(scene, cue).counts == before and cue.tempo_points[1].bpm == pytest.approx(hint)
    assert shown(scene).lane.tempos.is_exact
