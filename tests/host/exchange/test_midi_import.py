import pytest

from cuesmith.addon import api
from cuesmith.addon.engine.exchange.midi_reader import read_midi
from cuesmith.addon.engine.score.model import perform
from support.media import shared_media
from support.midi_files import melody, meta, midi_bytes, tempo

A, B = [60, 62, 64, 65], [67, 67, 69, 69]


@pytest.fixture
def tune(tmp_path):
    path = tmp_path / "1 é-tune.MID"
    bass = meta(0, 3, b'Bass; "low"') + melody([36] * 16, channel=1)
    path.write_bytes(midi_bytes(tempo(0, 60) + tempo(8, 120), melody(A + A + A + B), bass))
    return path


def test_a_file_becomes_one_motif_under_a_free_name(scene, tune):
    assert api.import_midi(scene, tune) == (["m1_é_tune"], "m1_é_tune", None)
    assert api.import_midi(scene, tune, tracks=2, first_bar=4).motif_names == ["m1_é_tune_2"]
    motif = scene.cuesmith.motifs[1]
    assert (motif.text, motif.instrument) == ("Acoustic Grand Piano: G4:q G4 A4 A4", "gm:0")


def test_the_operator_splits_writes_the_expression_and_survives_saving(blender, scene, tune, tmp_path):
    scene.frame_current = 10
    options = {
        "motif_name": "t",
        "use_split": True,
        "bars_per_motif": 1,
        "quantise": "MIXED",
        "tracks": "2, 3",
    }
    assert blender.ops.cuesmith.midi_import(filepath=str(tune), **options) == {"FINISHED"}
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "cut.blend"))
    blender.ops.wm.open_mainfile(filepath=str(tmp_path / "cut.blend"))
    scene = blender.context.scene
    (cue,) = scene.cuesmith.cues
    assert (cue.score.expression, cue.start.frame, cue.end.frame) == ("t_1{3} t_2", 10, 10 + 12 * 24)
    starts = [
        note.start_seconds for note in perform(api.cue_piece(scene, cue)) if note.voice == 'Bass; "low"'
    ]
    assert starts == pytest.approx([*range(8), *(8 + beat / 2 for beat in range(8))])


@pytest.mark.parametrize(
    "name", ["real_Schubert_Standchen.mid", "real_midnight_snow_run.mid", "real_twinkle.kar"]
)
def test_a_split_file_plays_as_the_file_does(scene, name):
    path = shared_media(f"midi/{name}")
    scene.render.fps, scene.render.fps_base = 24, 1.001
    cue = api.import_midi(scene, path, bars_per_motif=2, cue_frame=100).cue
    ours, theirs = api.cue_piece(scene, cue), read_midi(path).piece()
    assert sorted(ours.score.notes) == sorted(theirs.score.notes)
    times = [sorted(note.start_seconds for note in perform(piece)) for piece in (ours, theirs)]
    assert times[0] == pytest.approx(times[1], abs=0.0005)


def test_a_refused_import_adds_nothing(blender, scene, tmp_path):
    path = tmp_path / "wild.mid"
    path.write_bytes(midi_bytes(tempo(0, 5000) + melody(A + B)))
    with pytest.raises(api.CuesmithError, match="tempo of 5000 bpm"):
        api.import_midi(scene, path, bars_per_motif=1, cue_frame=1)
    with pytest.raises(RuntimeError, match="does not exist"):
        blender.ops.cuesmith.midi_import(filepath=str(tmp_path / "gone.mid"))
    assert len(scene.cuesmith.motifs) == len(scene.cuesmith.cues) == 0
