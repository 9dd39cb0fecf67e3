import random

import bpy
import pytest

from cuesmith.addon import api
from cuesmith.addon.engine.render import compose
from cuesmith.addon.host import compat, jobs, status_cache
from cuesmith.addon.host.packs.preview import preview_job
from cuesmith.addon.host.packs.scoring import start_scoring
from support.examples import write_example_media
from support.layout import draw_sidebar
from support.packs import FORMAT_1
from support.scenes import add_markers, add_shots, shift

pytestmark = pytest.mark.usefixtures("own_folder")


@pytest.fixture
def own_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CUESMITH_PACKS", str(tmp_path / "packs"))
    return tmp_path / "packs"


def score(scene, pack="Sunny", **options):
    return api.score_cut(scene, pack, render=False, **options)


def test_one_button_scores_the_cut_and_one_undo_takes_it_back(scene):
    add_shots(scene, 1, 60, 145)
    bpy.ops.ed.undo_push(message="Before")
    assert bpy.ops.cuesmith.cut_score("EXEC_DEFAULT", True, pack="Playful") == {"FINISHED"}
    (strip,) = api.cue_strips(scene, "Playful")
    assert compat.left_frame(strip) == 1 and compat.right_frame(strip) >= 145
    assert api.cue_status(scene, "Playful").state == "FRESH"
    assert "Tiptoeing" in draw_sidebar()["CUESMITH_PT_score_cut"]
    bpy.ops.ed.undo()
    scene = bpy.context.scene
    assert (len(scene.cuesmith.cues), len(scene.cuesmith.motifs), len(compat.all_strips(scene))) == (0, 0, 2)


def test_sections_start_on_big_cuts_and_stingers_on_markers(scene):
    add_shots(scene, 1, 20, 400, 410, 900)
    add_markers(scene, door=150, late=2000)
    cue = score(scene, start=1, end=900)
    assert {hit.kind: api.anchor_frame(hit.anchor) for hit in cue.hits} == {"BOUNDARY": 410, "ONE_OFF": 150}
    piece = api.cue_piece(scene, cue)
    stings = (block for block in piece.score.blocks if block.motif == "sunny_splash")
    frames = [1 + 24 * piece.tempo.beats_to_seconds(float(block.start_beats)) for block in stings]
    assert frames == pytest.approx([150, 410], abs=0.02)
    assert not score(scene, start=1, end=900, hits=()).hits


def test_shot_changes_inside_a_movie(scene, tmp_path):
    write_example_media(tmp_path)
    compat.top_strips(scene).new_movie("clip", str(tmp_path / "clip.mp4"), 1, 1)
    assert [api.anchor_frame(hit.anchor) for hit in score(scene, hits=["shots"]).hits] == [49, 97]


def test_a_hundred_quick_shots(scene):
    add_shots(scene, *range(1, 1213, 12))
    cue = score(scene, "Chase")
    assert 5 < len(cue.hits) < 30
    assert api.cue_fit(scene, cue).gap_seconds == 0


def test_re_edits_never_conflict(scene, monkeypatch):
    monkeypatch.setattr("cuesmith.addon.host.jobs.start", lambda *arguments, **options: None)
    shots, dice = add_shots(scene, *range(1, 2400, 170)), random.Random(2)
    cue = score(scene)
    for _ in range(12):
        index = dice.randrange(1, len(shots) - 1)
        shot, length = shots[index], compat.right_frame(shots[index]) - compat.left_frame(shots[index])
        if dice.random() < 0.6:
            compat.top_strips(scene).remove(shots.pop(index))
            later, frames = shots[index:], -length
        else:
            later, frames = shots[index + 1 :], -dice.randrange(length // 2)
            setattr(shot, compat.RIGHT_HANDLE, compat.right_frame(shot) + frames)
        for each in later:
            shift(each, frames)
        assert api.update(scene).errors == {}
        assert all(90 < point.bpm < 150 for point in api.cue_fit(scene, cue).tempo.points)


def test_a_small_trim_keeps_the_arrangement_and_a_users_expression_is_never_rewritten(scene, monkeypatch):
    monkeypatch.setattr("cuesmith.addon.host.jobs.start", lambda *arguments, **options: None)
    shots = add_shots(scene, 1, 400, 600, 1000)
    cue = score(scene)
    expression = cue.score.expression
    setattr(shots[-1], compat.RIGHT_HANDLE, 990)
    assert not api.update(scene).errors and cue.score.expression == expression
    cue.score.expression = expression = f"sunny_a1 {expression}"
    setattr(shots[-1], compat.RIGHT_HANDLE, 610)
    setattr(shots[0], compat.LEFT_HANDLE, 390)
    assert api.update(scene).errors and cue.score.expression == expression


def test_scoring_again_replaces_the_music_and_keeps_the_users_work(scene):
    add_shots(scene, 1, 300, 700)
    cue = score(scene)
    uid, cue.mix.fade_in_seconds = cue.uid, 2
    api.add_hit(scene, cue, 100, name="mine", hard=False)
    scene.cuesmith.motifs["sunny_a1"].text = "C4:w*4"
    cue = score(scene, "Neon")
    assert (len(scene.cuesmith.cues), cue.uid, cue.name, cue.bpm, cue.mix.fade_in_seconds) == (
        1,
        uid,
        "Neon",
        112,
        2,
    )
    assert "mine" in cue.hits and api.cue_fit(scene, cue).gap_seconds == 0
    assert [motif.name for motif in scene.cuesmith.motifs if "sunny" in motif.name] == ["sunny_a1"]
    assert "sunny2_a1" in score(scene).score.expression
    assert scene.cuesmith.motifs["sunny_a1"].text == "C4:w*4"


def test_two_keys_side_by_side(scene):
    low = api.cue_piece(scene, score(scene, "Sorrow", start=1, end=400))
    count = len(scene.cuesmith.motifs)
    score(scene, "Sorrow", start=400, end=500)
    assert len(scene.cuesmith.motifs) == count
    high = api.cue_piece(scene, score(scene, "sorrow", start=501, end=900, key="B♭"))
    assert sorted(note.pitch + 3 for note in low.score.notes) == sorted(
        note.pitch for note in high.score.notes
    )
    assert api.cue_piece(scene, "Sorrow").score == low.score


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pack": "Suny"}, "Did you mean 'Sunny'"),
        ({"pack": "gone.cuepack"}, "does not exist"),
        ({"key": "H"}, "not a key"),
        ({"hits": ["cut"]}, "Did you mean 'cuts'"),
        ({"start": 50, "end": 20}, "must come after"),
    ],
)
def test_a_refusal_leaves_nothing_behind(scene, options, message):
    with pytest.raises(api.CuesmithError, match=message):
        score(scene, **options)
    assert not scene.cuesmith.cues and not scene.cuesmith.motifs


def test_a_scored_cue_follows_edits_after_reopening(scene, tmp_path):
    add_shots(scene, 1, 50, 100, 150)
    score(scene, FORMAT_1)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "cut.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "cut.blend"))
    scene = bpy.context.scene
    compat.top_strips(scene).remove(compat.top_strips(scene)["Shot 2"])
    assert api.render(scene) == ["Café Waltz"]


def test_an_automatic_update_gets_over_a_deleted_shot(scene):
    shots = add_shots(scene, 1, 50, 100, 150)
    cue = api.score_cut(scene, FORMAT_1)
    compat.top_strips(scene).remove(shots[1])
    status_cache.forget_statuses()
    assert "arranges the music anew" in draw_sidebar()["CUESMITH_PT_score_cut"]
    bpy.ops.cuesmith.cues_update(scope="EDITED")
    assert api.cue_status(scene, cue).state == "FRESH"


def test_a_cancelled_search_for_shots_leaves_no_cue(scene, tmp_path):
    write_example_media(tmp_path)
    compat.top_strips(scene).new_movie("clip", str(tmp_path / "clip.mp4"), 1, 1)
    with jobs.in_background() as batch:
        tidy = start_scoring(scene, "Sunny", key=None, hits=["shots"], on_scored=pytest.fail)
    jobs.cancel(batch=batch)
    tidy()
    assert not scene.cuesmith.cues and not scene.cuesmith.motifs


def test_an_hour_of_cuts_stays_within_the_limits(scene):
    add_shots(scene, *range(1, 86_500, 200))
    cue = score(scene, "Tension", key="C#")
    assert 150 < len(cue.hits) <= 300 and abs(api.cue_fit(scene, cue).gap_seconds) < 0.001


def test_an_edited_pack_is_saved_and_scores_the_same(scene, own_folder):
    cue = score(scene, FORMAT_1, start=1, end=600, key="A")
    scene.cuesmith.motifs["waltz_A_a1"].text = "3/4 A4:h. | E5"
    cue.mix.voices["flute"].level_db = -7
    bpy.ops.cuesmith.pack_save(name="Mine/1", about="Two\nlines")
    assert [path.name for path in own_folder.iterdir()] == ["Mine_1.cuepack"]
    assert api.list_packs()[-1] == scene.cuesmith.scoring.pack == "Mine/1"
    before = api.cue_piece(scene, cue).score.notes
    again = score(scene, "Mine/1", start=601, end=1200)
    assert sorted(api.cue_piece(scene, again).score.notes) == sorted(before)
    assert again.mix.voices["flute"].level_db == -7
    with pytest.raises(api.FileError, match="already have"):
        api.save_pack(scene, again, "mine/1")
    assert api.save_pack(scene, again, "mine/1", replace=True).name == "Mine_1.cuepack"


def test_a_cue_of_ones_own_becomes_a_pack(scene, tmp_path):
    for name, text in {"start": "D4:w", "a": "D4 F A F", "fin": "[D3 A3]:w", "ping": "D6:e"}.items():
        api.add_motif(scene, name, text)
    cue = api.add_cue(scene, "Mine", start=1, end=289, expression="start transpose(a, 0 5)* fin")
    api.add_hit(scene, cue, 50, motif="ping")
    path = api.save_pack(scene, cue, "Own", path=tmp_path / "shared")
    assert "key: D minor" in path.read_text()
    assert bpy.ops.cuesmith.pack_install(filepath=str(path)) == {"FINISHED"}
    piece = api.cue_piece(scene, score(scene, "Own", start=300, end=540, key="E"))
    assert [note.pitch for note in piece.score.notes[:9]] == [64, 64, 67, 71, 67, 69, 72, 76, 72]
    assert piece.score.blocks[-1].motif == "own_E_ending"


def test_a_broken_pack_is_not_installed_and_one_in_the_folder_says_why(scene, tmp_path, own_folder):
    broken = tmp_path / "new.cuepack"
    broken.write_text("cuesmith pack 9\nname: New")
    with pytest.raises(api.TextError, match="newer Cuesmith"):
        api.install_pack(broken)
    own_folder.mkdir()
    broken.rename(own_folder / broken.name)
    scene.cuesmith.scoring.pack = "new"
    assert "new" not in api.list_packs()
    assert "newer Cuesmith" in draw_sidebar()["CUESMITH_PT_score_cut"]


def test_the_users_folder_exists_outside_an_extension_too(blender, monkeypatch):
    monkeypatch.delenv("CUESMITH_PACKS")
    assert api.packs_folder().is_absolute() and api.packs_folder().parts[-2:] == ("cuesmith", "packs")


def test_the_preview_plays_at_the_packs_tempo_and_adds_nothing(scene):
    piece = compose(preview_job(scene, "Neon", "D"))
    assert piece.tempo.bpm_at(0) == pytest.approx(112) and len(piece.score.blocks) == 3
    assert not scene.cuesmith.motifs
