import bpy
import numpy as np
import pytest
import soundfile

from cuesmith.addon import api
from cuesmith.addon.host import compat, meter, mix, soundfonts
from support.editing import editor, reopen, split, trim
from support.listening import RATE, cents_off, ebur128, onsets
from support.scenes import add_markers, shift
from support.soundfont import write_font


@pytest.fixture
def fonts(tmp_path, monkeypatch):
    """The fonts that count as installed: at first, one."""
    installed = [write_font(tmp_path / "Test.sf2")]
    monkeypatch.setattr(soundfonts, "installed_fonts", lambda: installed)
    return installed


def add_cue(scene, text="C4:q", instrument="click"):
    """Four seconds at 120 bpm, from frame 25."""
    add_markers(scene, start=25, end=121)
    api.add_motif(scene, "a", text, instrument=instrument)
    return api.add_cue(scene, "Cue", start="start", end="end", expression="a*")


def rendered_path(scene):
    api.render(scene)
    return bpy.path.abspath(scene.cuesmith.cues[0].render.sound.filepath)


def heard(scene):
    return soundfile.read(rendered_path(scene))[0]


def beat_peaks(scene):
    return heard(scene)[: 4 * RATE : RATE // 2, 0]


def add_speech(scene, folder, frame):
    """Two seconds, with a word in the second half of the first."""
    samples = 0.3 * np.sin(np.arange(2 * RATE) / 20)
    samples[: RATE // 2] = samples[RATE:] = 0
    soundfile.write(folder / "speech.flac", samples, RATE)
    return compat.top_strips(scene).new_sound("Speech", str(folder / "speech.flac"), 5, frame)


def test_a_render_lists_the_voices_and_that_makes_nothing_stale(scene):
    cue = add_cue(scene, "tick: C4:q; bass: C2:q")
    api.render(scene)
    assert [(voice.name, voice.written_instrument) for voice in cue.mix.voices] == [
        ("bass", "Bass"),
        ("tick", "Click"),
    ]
    assert api.render(scene) == []


def test_a_voice_that_goes_keeps_its_row_only_if_it_has_settings(scene):
    cue = add_cue(scene, "x: C4; y: C4; z: C4")
    api.set_voice(scene, cue, "y", pan=0.5)
    cue.mix.voices["z"].keyframe_insert("level_db", frame=1)
    scene.cuesmith.motifs["a"].text = "w: C4"
    assert bpy.ops.cuesmith.voices_list() == {"FINISHED"}
    assert cue.mix.voices.keys() == ["y", "z", "w"]
    assert api.cue_voices(scene, cue) == ["w"]
    assert compat.active_fcurves(scene)[0].data_path == cue.mix.voices["z"].path_from_id("level_db")


def test_settings_and_keyframes_are_saved_and_heard(scene, tmp_path):
    cue = add_cue(scene, "low: C4:q; high: C5:q")
    api.set_voice(scene, cue, "low", pan=-1)
    api.set_voice(scene, cue, "high", pan=1, enters=0.7, level_db=-6)
    api.set_mix(scene, cue, dynamics=0)
    api.key_intensity(scene, cue, 49, 0)
    api.key_intensity(scene, cue, 73, 1)
    left, right = heard(reopen(tmp_path))[: 4 * RATE : RATE // 2].T
    assert right / left == pytest.approx([0] * 4 + [0.501] * 4, abs=0.01)


def test_intensity_keys_move_with_the_cue(scene):
    cue = add_cue(scene)
    api.key_intensity(scene, cue, 20, 0)
    api.key_intensity(scene, cue, 120, 1)
    assert np.all(np.diff(beat_peaks(scene)) > 0)
    for marker in scene.timeline_markers:
        marker.frame += 50
    assert api.render(scene) == []
    assert [key.co.x for key in compat.active_fcurves(scene)[0].keyframe_points] == [70, 170]


@pytest.mark.parametrize(
    ("settings", "message"),
    [({"levle_db": 1}, "Did you mean 'level_db'"), ({"reverb": 2}, "0 to 1"), ({"dynamics": "a"}, "not 'a'")],
)
def test_a_bad_setting_changes_nothing(scene, settings, message):
    cue = add_cue(scene)
    with pytest.raises(api.CuesmithError, match=message):
        api.set_mix(scene, cue, fade_in_seconds=1, **settings)
    assert cue.mix.fade_in_seconds == 0


def test_the_loudness_target_is_met_and_measured(scene):
    cue = add_cue(scene, "[C4 E4 G4]:q", "piano")
    with pytest.raises(api.CuesmithError, match="not been rendered"):
        api.measure_loudness(scene, cue)
    api.set_mix(scene, cue, loudness_lufs=-16, level_db=-9, peak_limit_db=-5)
    loudness, peak = ebur128(rendered_path(scene))
    assert loudness == pytest.approx(-16, abs=0.2)
    assert peak <= -5
    assert bpy.ops.cuesmith.loudness_measure() == {"FINISHED"}
    assert meter.last_reading(cue) == pytest.approx((loudness, peak), abs=0.15)
    api.set_mix(scene, cue, loudness_lufs=None)
    api.render(scene)
    assert api.measure_loudness(scene, cue).loudness_lufs < -25


def test_ducking_follows_the_dialogue_through_edits(scene, tmp_path):
    cue = add_cue(scene)
    plain = beat_peaks(scene)

    def ducked_beats():
        return np.flatnonzero(beat_peaks(scene) / plain < 0.11).tolist()

    speech = add_speech(scene, tmp_path, 25)
    api.duck_under(scene, cue, [speech], depth_db=20)
    assert ducked_beats() == [1, 2]
    shift(speech, 24)
    assert ducked_beats() == [3, 4]
    word = split(scene, speech, 55)
    shift(word, 24)
    word.sound.pack()
    (tmp_path / "speech.flac").unlink()
    assert ducked_beats() == [5, 6]
    word.mute = True
    assert ducked_beats() == []
    word.mute = False
    trim(word, left=100)
    assert ducked_beats() == []


def test_dialogue_is_marked_and_found_from_the_sidebar(scene, tmp_path):
    add_cue(scene)
    api.render(scene)
    speech, (music,) = add_speech(scene, tmp_path, 25), api.cue_strips(scene, "Cue")
    with editor(scene, speech, music):
        bpy.ops.cuesmith.dialogue_mark()
        bpy.ops.cuesmith.dialogue_select()
        assert (speech.select, music.select) == (True, False)
        bpy.ops.cuesmith.dialogue_mark(is_dialogue=False)
    assert not speech.cuesmith_is_dialogue
    with pytest.raises(api.CuesmithError, match="not a cue"):
        api.duck_under(scene, "Cue", [music])


def test_a_new_cue_takes_the_font_at_hand(scene, fonts):
    cue = add_cue(scene, "A4:w", "gm:2")
    assert cue.mix.soundfont == "Test.sf2"
    assert "sf:Pure Tone" in api.soundfont_presets(scene)
    assert ("sf:Kit", "Test") in soundfonts.instrument_choices(scene)
    assert abs(cents_off(heard(scene)[:RATE], 81)) < 2


def test_with_no_font_at_hand_a_cue_plays_built_in_instruments(scene, fonts):
    fonts.clear()
    cue = add_cue(scene, "A4:w", "gm:2")
    assert abs(cents_off(heard(scene)[:RATE], 69)) < 3
    with pytest.raises(api.FileError, match="No SoundFont is installed"):
        api.use_soundfont(scene, cue)


def test_a_missing_font_is_reported_and_never_swapped(scene, fonts, tmp_path):
    cue = add_cue(scene, "A4:q", "gm:1")
    before = rendered_path(scene)
    fonts[0] = fonts[0].rename(tmp_path / "Other.sf2")
    with pytest.raises(api.CuesmithError, match=r"'Test\.sf2' is missing"):
        api.render(scene)
    assert bpy.path.abspath(api.cue_strips(scene, cue)[0].sound.filepath) == before
    assert "soundfont" not in mix.audition_mix(scene, ["piano"])
    bpy.ops.cuesmith.soundfont_choose(font="other.SF2")
    assert (cue.mix.soundfont, api.render(scene)) == ("Other.sf2", [])


def test_a_cue_of_built_in_instruments_needs_no_font(scene, fonts):
    cue = add_cue(scene)
    fonts.clear()
    assert len(onsets(heard(scene))) == 8
    api.set_voice(scene, cue, "click", instrument="GM:violin")
    assert "is missing" in api.cue_status(scene, cue).problem
    api.use_built_in_instruments(scene, cue)
    assert api.render(scene) == ["Cue"]


def test_a_font_beside_the_project_moves_with_it(scene, tmp_path):
    (tmp_path / "old").mkdir()
    add_cue(scene, "A4:q", "sf:Tick")
    scene = reopen(tmp_path / "old")
    write_font(tmp_path / "old" / "own.sf3")
    api.use_soundfont(scene, "Cue", "//own.sf3")
    api.set_mix(scene, "Cue", reverb=0)
    assert len(onsets(heard(scene))) == 8
    bpy.ops.wm.save_mainfile()
    (tmp_path / "old").rename(tmp_path / "new")
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "new" / "edit.blend"))
    assert api.cue_status(bpy.context.scene, "Cue").state == "FRESH"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda scene: api.key_intensity(scene, "Cue", float("nan"), 1), "frame must be"),
        (lambda scene: api.set_voice(scene, "Cue", "click", instrument=5), "must be text"),
        (lambda scene: api.duck_under(scene, "Cue", ["Speech"]), "must be a sound strip"),
        (lambda scene: api.add_loop(scene, "bed", None), "made from a path"),
        (lambda scene: api.add_loop(scene, "bed", "a.wav", beats=1e9), "beats must be"),
        (lambda scene: api.import_midi(scene, "a.mid", bars_per_motif=1.5), "whole number"),
        (lambda scene: api.import_midi(scene, "a.mid", cue_frame="start"), "cue_frame must be"),
        (lambda scene: api.export_click_track(scene, "Cue", "a.wav", count_in_bars=1.5), "whole number"),
    ],
)
def test_an_argument_of_the_wrong_kind_gets_a_message(scene, call, cause):
    add_cue(scene)
    with pytest.raises(api.CuesmithError, match=cause):
        call(scene)


def test_a_script_has_voices_and_plays_from_the_font(scene, fonts):
    add_markers(scene, start=1, end=49)
    cue = api.add_tpl_cue(scene, "Cue", "note(A4, 2)", start="start", end="end")
    cue.tpl.instrument = "gm:2"
    (name,) = api.cue_voices(scene, cue)
    api.set_voice(scene, cue, name, pan=1, reverb=0)
    sound = heard(scene)
    assert abs(cents_off(sound[:RATE], 81)) < 2
    assert np.abs(sound[:, 0]).max() < 1e-6
