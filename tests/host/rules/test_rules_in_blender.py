import time

import pytest

from cuesmith.addon import api
from cuesmith.addon.host import audition, jobs
from cuesmith.addon.host.motifs import built_motif
from cuesmith.addon.host.rules import results, sidebar
from support.rules import pitches, voice


@pytest.fixture
def ops(blender, scene):
    scene.cuesmith.rules.result_count = 2
    return blender.ops.cuesmith


def chase(scene, expression="a* @door b*", door_frame=108):
    """At 24 fps and 120 bpm a beat is 12 frames, so the door is at 8 11/12 beats."""
    api.add_motif(scene, "a", "C4:q E4 G4 E4")
    api.add_motif(scene, "b", "F4:q A4")
    for name, frame in {"in": 1, "door": door_frame, "out": door_frame + 48}.items():
        scene.timeline_markers.new(name, frame=frame)
    return api.add_cue(scene, "Chase", start="in", end="out", expression=expression, bpm=120)


def assert_steady(scene, cue):
    fit = api.cue_fit(scene, cue)
    assert all(point.bpm == pytest.approx(120, abs=0.02) for point in fit.tempo.points)
    assert all(abs(hit.error_seconds) < 0.0005 for hit in fit.hits) and abs(fit.gap_seconds) < 0.0005


@pytest.mark.parametrize(
    ("job", "name", "voices"),
    [("VARY", "a_varied", 1), ("SECOND_VOICE", "a_duet", 2), ("HARMONISE", "a_harmony", 4)],
)
def test_a_job_lists_results_and_one_is_kept(scene, ops, job, name, voices):
    api.add_motif(scene, "a", "C4:q E4 G4 E4 F4 D4 C4:h", instrument="mallets")
    ops.rules_compose(job=job)
    rules = scene.cuesmith.rules
    assert len({result.text for result in rules.results}) == 2
    rules.active_result_index = 1
    ops.result_keep()
    kept = built_motif(scene, name)
    assert scene.cuesmith.motifs[name].text == rules.results[1].text
    assert kept.length_beats == 8 and len({note.voice for note in kept.notes}) == voices
    assert {note.instrument for note in kept.notes} == {"mallets"}


def test_ticked_rules_and_their_text_give_the_same_and_are_saved(blender, scene, ops, tmp_path):
    rules = scene.cuesmith.rules
    rules.recipe.bars, rules.recipe.key, rules.recipe.wish_range = 2, "E♭ major", True
    ops.rules_compose(job="LIBRARY")
    texts = [result.text for result in rules.results]
    ops.rules_text_add()
    assert 'wish "Range"' in rules.text.as_string()
    ops.rules_compose(job="TEXT")
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "saved.blend"))
    blender.ops.wm.open_mainfile(filepath=str(tmp_path / "saved.blend"))
    scene = blender.context.scene
    assert [result.text for result in scene.cuesmith.rules.results] == texts
    ops.result_keep()
    assert built_motif(scene, "ticked").notes[-1].pitch % 12 == 3


def test_audition_plays_the_clicked_result(scene, ops, monkeypatch):
    heard = []
    monkeypatch.setattr(audition, "play_samples", lambda samples, rate: heard.append((samples, rate)))
    ops.rules_text_add(preset="all-distance")
    ops.rules_compose(job="TEXT")
    ops.result_audition(index=1)
    ((samples, rate),) = heard
    assert scene.cuesmith.rules.active_result_index == 1
    assert len(samples) >= 2 * rate and abs(samples).max() > 0.01


def test_a_conflict_is_shown_and_the_last_results_stay(scene, ops):
    rules = scene.cuesmith.rules
    rules.recipe.bars = 1
    ops.rules_compose(job="LIBRARY")
    rules.recipe.low, rules.recipe.high = "F4", "A4"
    with pytest.raises(RuntimeError, match="conflict"):
        ops.rules_compose(job="LIBRARY")
    assert "'Range'" in rules.problem and len(rules.results) == 2


def test_stop_keeps_what_a_background_search_has_found(blender, scene, ops):
    rules = scene.cuesmith.rules
    rules.text = blender.data.texts.new("long")
    rules.text.from_string("score line(60, 60..72) rule: by_step(music)")
    rules.result_count, rules.time_limit_seconds = 100, 3600
    with jobs.in_background():
        sidebar.start_job(scene, "TEXT")
    while jobs.poll() is not None:
        if results.running_search().share_done >= 0.01:
            ops.rules_stop()
        time.sleep(0.02)
    assert rules.was_cut_short and 1 <= len(rules.results) < 100


def test_a_bridge_meets_the_hit_at_the_wanted_tempo(scene, ops):
    cue = chase(scene)
    api.choose(scene, cue, [2, 2])
    ops.rules_compose(job="BRIDGE")
    ops.result_keep()
    assert cue.score.expression == "a* bridge @door b*"
    assert built_motif(scene, "bridge").length_beats * 12 == 107 - 48
    assert abs(built_motif(scene, "bridge").notes[-1].pitch - 65) in (1, 2)
    assert_steady(scene, cue)
    ops.result_keep()
    assert cue.score.expression == "a* bridge @door b*" and "bridge_2" in scene.cuesmith.motifs


@pytest.mark.parametrize(
    ("expression", "hit", "after"),
    [
        ("a @door b*", "door", "a link @door b*"),
        ("a* | b", None, "(a* | b) link"),
        ("@door b*", "door", "link @door b*"),
    ],
)
def test_a_script_adds_a_bridge_even_where_nothing_fitted(scene, expression, hit, after):
    cue = chase(scene, expression)
    api.add_bridge(scene, cue, hit, name="link")
    assert cue.score.expression == after
    assert_steady(scene, cue)


@pytest.mark.parametrize(
    ("expression", "hit", "words"),
    [
        ("a a a @door b*", "door", "no room"),
        ("a*", "door", "Write @door"),
        ("a*", "dor", "Did you mean 'door'"),
    ],
)
def test_a_bridge_that_cannot_be_changes_nothing(scene, expression, hit, words):
    cue = chase(scene, expression)
    if not cue.hits:
        api.add_hit(scene, cue, "door")
    with pytest.raises(api.CuesmithError, match=words):
        api.add_bridge(scene, cue, hit)
    assert cue.score.expression == expression and len(scene.cuesmith.motifs) == 2


def test_a_motif_without_a_tune_is_refused(scene):
    api.add_motif(scene, "beat", "kick:q snare")
    with pytest.raises(api.CuesmithError, match=r"Motif 'beat'.*no tune"):
        api.harmonise_motif(scene, "beat")


def test_scripts_reach_the_jobs(scene):
    api.add_motif(scene, "a", "C4:q D4 E4:h")
    above = api.second_voice_for(scene, "a", side="above", key="C major").results[0].motif
    assert min(pitches(voice(above, "second"))) >= 60
    assert len(api.harmonise_motif(scene, "a").results[0].motif.notes) == 12
    varied = api.vary_motif(scene, "a", results=2).results[1]
    api.keep_result(scene, varied, "b")
    assert built_motif(scene, "b").notes == varied.motif.notes


def test_rule_text_reads_the_scenes_motifs(scene):
    api.add_motif(scene, "a", "C4:q. D4:e")
    text = 'score given(motif("a"), pitch: 60..62)'
    assert api.count_compositions(scene, text) == 9
    by_setting = 'setting name = ""\nscore given(motif(name), pitch: 60..61)'
    assert api.count_compositions(scene, by_setting, settings={"name": "a"}) == 4
    assert api.count_compositions(scene, "all-interval", settings={"size": 6}) == 4
    with pytest.raises(api.TextError, match="no motif 'b'"):
        api.compose(scene, text.replace('"a"', '"b"'))


def test_a_motif_with_a_mistake_does_not_stop_rules_that_only_share_its_name(scene):
    api.add_motif(scene, "tune", "C4").text = "C4:?"
    assert api.count_compositions(scene, 'score note(60..62, voice: "tune")') == 3


def test_rules_in_python(scene):
    rules = api.rules
    tune = rules.line(3, range(60, 65))
    problem = rules.Problem(rules.modify(tune, function=lambda notes: notes[:2]))
    problem.rule("steps", rules.by_step(tune))
    problem.rule("rising", [(b.pitch > a.pitch) & ~b.pitch.is_in([63]) for a, b in rules.pairs(tune)])
    problem.wish("high", rules.first(tune).pitch == 61)
    found = [pitches(result.motif.notes) for result in api.compose(scene, problem, results=None).results]
    assert found[0] == [61, 62] and sorted(found[1:]) == [[60, 61], [60, 62]]
    with pytest.raises(api.CuesmithError, match="cannot branch"):
        bool(rules.first(tune).pitch > 61)
