import numpy as np
import pytest
import soundfile

from cuesmith.addon import api
from cuesmith.addon.engine.sonograph.progression import typed_changes
from cuesmith.addon.host.packs.record import untouched_record
from support.editing import reopen
from support.scenes import add_chase, add_shots


def played(scene, cue):
    piece = api.cue_piece(scene, cue)
    return [(note.start_beats, note.pitch) for note in piece.score.notes], piece.tempo


def test_expressions_one_offs_choices_and_pins_follow_new_names(scene, tmp_path):
    cue = add_chase(scene)
    api.add_hit(scene, cue, 150, motif="a")
    best = api.cue_fit(scene, cue).counts
    api.choose(scene, cue, (best[0] + 1, best[1]), section=0)
    api.pin_count(scene, cue, 1, best[1] - 1)
    api.render(scene)
    before = played(scene, cue)
    scene = reopen(tmp_path)
    cue = scene.cuesmith.cues[0]
    scene.cuesmith.motifs["a"].name = "walk"
    cue.hits["door"].name = "front door"
    assert cue.score.expression == 'walk* @"front door" b walk*'
    assert [(hit.name, hit.motif) for hit in cue.hits] == [("front door", ""), ("hit", "walk")]
    assert played(scene, cue) == before
    assert api.cue_fit(scene, cue).counts == (best[0] + 1, best[1] - 1)
    assert not any("hit" in change for change in api.cue_status(scene, cue).changes)


@pytest.mark.parametrize(
    ("typed", "name"), [("b", "b_2"), ("", "a"), ("Main Theme", "Main_Theme"), ("2nd", "m2nd"), ("धुन", "धुन")]
)
def test_a_motifs_name_stays_usable_and_its_own(scene, typed, name):
    cue = add_chase(scene)
    before = played(scene, cue)
    scene.cuesmith.motifs["a"].name = typed
    assert scene.cuesmith.motifs.keys() == [name, "b"]
    assert played(scene, cue) == before


def test_cues_and_hits_keep_names_of_their_own(scene):
    cue = add_chase(scene)
    other, hit = api.add_cue(scene, "Other", start=1, end=9), api.add_hit(scene, cue, 50, name="x")
    other.name, hit.name = "Chase", "door"
    assert (other.name, hit.name, cue.score.expression) == ("Chase 2", "door_2", "a* @door b a*")
    other.name = hit.name = " "
    assert (other.name, hit.name) == ("Cue", "door_2")


def test_a_loop_is_still_an_instrument_and_a_voice(scene, tmp_path):
    soundfile.write(tmp_path / "beat.wav", np.sin(np.arange(48000) / 9), 48000)
    api.add_loop(scene, "beat", tmp_path / "beat.wav", beats=2)
    api.add_motif(scene, "m", "C4:h", instrument="loop:beat")
    cue = api.add_cue(scene, "Cue", start=1, end=97, expression="beat m beat*")
    api.set_voice(scene, cue, "beat", level_db=-6)
    scene.cuesmith.motifs["beat"].name = "groove"
    assert api.render(scene) == ["Cue"]
    assert (scene.cuesmith.motifs["m"].instrument, cue.mix.voices["groove"].level_db) == ("loop:groove", -6)


def test_a_sonographs_chords_wait_for_the_same_hit(scene):
    cue = add_chase(scene)
    cue.sonograph.chords = "Am @door F"
    cue.hits["door"].name = "front door"
    changes = typed_changes(cue.sonograph.chords, 8, hits={"front door": 3}, bottom_pitch=0)
    assert [seconds for seconds, _ in changes] == [0, 3]


def test_a_packs_cue_is_still_arranged_by_its_pack(scene):
    add_shots(scene, 1, 300, 700)
    cue = api.score_cut(scene, "Tender", render=False)
    for item in (*scene.cuesmith.motifs, *cue.hits):
        item.name = f"my_{item.name}"
    record = untouched_record(cue)
    assert (record.hits, sorted(record.motifs)) == (cue.hits.keys(), sorted(scene.cuesmith.motifs.keys()))
    assert set(record.outline["loop"]) <= set(record.motifs)
    assert api.cue_fit(scene, cue).gap_seconds == pytest.approx(0, abs=1e-3)
