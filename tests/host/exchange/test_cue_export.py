import csv

import mido
import numpy as np
import pretty_midi
import pytest
import soundfile

from cuesmith.addon import api
from support import listening


@pytest.fixture
def cue(scene):
    api.add_motif(scene, "a", "C4:q E4; bass: C2:h; kick:q snare")
    return api.add_cue(scene, "Chase", start=25, end=121, expression="a* @door a*", hits={"door": 73})


def onsets(path):
    """Of clicks with silence between them."""
    samples, rate = soundfile.read(path, dtype="float32")
    return listening.onsets(samples, rate=rate)


def stamped_samples(path):
    assert "bext : 602" in soundfile.info(path).extra_info
    # EBU Tech 3285 puts the time reference 338 bytes into the chunk.
    chunk = path.read_bytes().rpartition(b"bext")[2][4:]
    return int.from_bytes(chunk[338:346], "little")


def test_midi_is_within_a_millisecond_of_the_audio_over_ten_minutes_of_ramps(scene, tmp_path):
    scene.render.fps, scene.render.fps_base, scene.render.ffmpeg.audio_mixrate = 24, 1.001, 16_000
    api.add_motif(scene, "a", "C5:q 3(C5:e C5 C5) 5(C5:e r C5 r r)", instrument="click")
    cue = api.add_cue(scene, "Long", start=1, end=14_401, expression="a*")
    for seconds, bpm in [(0, 60), (100, 170), (250, 80), (250, 140), (420, 45), (425, 120), (600, 97)]:
        point = cue.tempo_points.add()
        point.seconds, point.bpm = seconds, bpm
    heard = onsets(api.export_mix(scene, cue, tmp_path / "long.wav"))
    (track,) = pretty_midi.PrettyMIDI(str(api.export_midi(scene, cue, tmp_path / "long.mid"))).instruments
    assert len(heard) == len(track.notes) > 1500 and heard[-1] > 598
    assert np.abs(heard - [note.start for note in track.notes]).max() < 0.001


def test_all_files_line_up_when_the_cue_starts_between_frames(scene, tmp_path):
    api.add_motif(scene, "a", "C5:q", instrument="click")
    cue = api.add_cue(scene, "Late", start=25.5, end=73.5, expression="a*")
    midi, *sounds = api.export_cues(scene, tmp_path, [cue], kinds=["MIDI", "MIX", "STEMS", "CLICK"])
    starts = [note.start for note in pretty_midi.PrettyMIDI(str(midi)).instruments[0].notes]
    assert starts == pytest.approx([0, 0.5, 1, 1.5], abs=0.001) and len(sounds) == 3
    for path in sounds:
        assert onsets(path) == pytest.approx(starts, abs=0.001)
        assert stamped_samples(path) == 24.5 / 24 * 48_000


def test_a_script_is_warned_of_rounded_notes(scene, tmp_path, recwarn):
    api.add_tpl_cue(scene, "Even", "note(C4, Q) @ 1/3", start=1, end=49)
    api.export_musicxml(scene, "Even", tmp_path / "even.musicxml")
    assert not recwarn
    api.add_tpl_cue(scene, "Loose", "note(C4, Q) @ 1/37", start=1, end=49)
    with pytest.warns(UserWarning, match="rounded .*: 1$") as caught:
        api.export_musicxml(scene, "Loose", tmp_path / "loose.musicxml")
    assert caught[0].filename == __file__


def test_stems_sum_to_the_sound_of_the_strip(blender, scene, cue, tmp_path):
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "cut.blend"))
    cue.mix.use_loudness, cue.mix.loudness_lufs, cue.mix.fade_out_seconds = True, -10, 1
    api.render(scene)
    paths = api.export_stems(scene, "Chase", "//stems")
    assert sorted(paths) == sorted((tmp_path / "stems").iterdir()) and len(paths) == 3
    mix = soundfile.read(blender.path.abspath(cue.render.sound.filepath))[0]
    assert np.abs(sum(soundfile.read(path)[0] for path in paths) - mix).max() < 1e-4 < np.abs(mix).max()


def test_midi_follows_the_mix_and_carries_hits_and_timecode(scene, cue, tmp_path):
    muted = cue.mix.voices.add()
    muted.name, muted.mute = "drums", True
    moved = cue.mix.voices.add()
    moved.name, moved.instrument, moved.pan, moved.level_db = "bass", "gm:tuba", 1, -12
    scene.cuesmith.exchange.start_timecode = "10:00:00:00"
    path = api.export_midi(scene, cue, tmp_path / "cue.mid")
    piano, bass = pretty_midi.PrettyMIDI(str(path)).instruments
    assert (piano.name, bass.program) == ("piano", 58)
    assert [(change.number, change.value) for change in bass.control_changes] == [(7, 50), (10, 127)]
    conductor = {message.type: message for message in mido.MidiFile(path).tracks[0]}
    offset = conductor["smpte_offset"]
    assert (conductor["marker"].text, offset.hours, offset.seconds, offset.frames) == ("door", 10, 1, 0)


def test_the_click_track_has_a_count_in(scene, cue, tmp_path):
    heard = onsets(api.export_click_track(scene, cue, tmp_path / "click.wav", count_in_bars=1))
    assert heard == pytest.approx(np.arange(12) / 2, abs=0.001)


def test_wav_files_carry_their_start_timecode(scene, cue, tmp_path):
    scene.cuesmith.exchange.start_timecode = "01:00:00:00"
    mix = api.export_mix(scene, cue, tmp_path / "mix.wav")
    click = api.export_click_track(scene, cue, tmp_path / "click.wav", count_in_bars=1)
    for path, seconds in ((mix, 3601), (click, 3599)):
        assert stamped_samples(path) == seconds * 48_000


def test_the_operator_writes_every_kind_and_replaces_files_only_when_told(blender, scene, cue, tmp_path):
    scene.cuesmith.exchange.kinds = {"MIDI", "MUSICXML", "MIX", "STEMS", "CLICK"}
    assert blender.ops.cuesmith.cue_export(directory=str(tmp_path)) == {"FINISHED"}
    names = {path.name for path in tmp_path.iterdir()}
    assert names == {"Chase.mid", "Chase.musicxml", "Chase.wav", "Chase stems", "Chase click.wav"}
    (tmp_path / "Chase.mid").write_text("the user's own")
    scene.cuesmith.exchange.kinds = {"MIDI"}
    with pytest.raises(RuntimeError, match="already exists"):
        blender.ops.cuesmith.cue_export(directory=str(tmp_path))
    assert (tmp_path / "Chase.mid").read_text() == "the user's own"
    blender.ops.cuesmith.cue_export(directory=str(tmp_path), overwrite=True)
    assert mido.MidiFile(tmp_path / "Chase.mid").type == 1


def test_odd_names_stay_in_the_folder_and_a_faulty_cue_stops_no_other(scene, cue, tmp_path):
    api.add_cue(scene, "Broken", start=1, end=49, expression="nothing")
    api.add_cue(scene, "../chase", start=1, end=49, expression="a*")
    api.add_cue(scene, "Picture", start=1, end=49, source="SONOGRAPH")
    with pytest.raises(api.CuesmithError, match=r"^Cue 'Broken': [^\n]*$"):
        api.export_cues(scene, tmp_path / "out", kinds="midi")
    assert {path.name for path in tmp_path.rglob("*.*")} == {"Chase.mid", "chase-2.mid"}
    with pytest.raises(api.CuesmithError, match="sonograph has no notes"):
        api.export_musicxml(scene, "Picture", tmp_path / "picture.musicxml")
    with pytest.raises(api.FileError, match="not saved yet"):
        api.export_midi(scene, cue, "//cue.mid")


def test_the_cue_sheet_uses_the_saved_timecode_and_lists_a_faulty_cue(blender, scene, cue, tmp_path):
    scene.render.fps, scene.render.fps_base = 30, 1.001
    cue.start.frame, cue.hits[0].anchor.frame, cue.end.frame = 1741, 1801, 1861
    api.add_cue(scene, "=Broken", start=2000, end=2100, expression="nothing")
    scene.cuesmith.exchange.start_timecode = "01:00:00;00"
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "cut.blend"))
    blender.ops.wm.open_mainfile(filepath=str(tmp_path / "cut.blend"))
    blender.ops.cuesmith.cue_sheet_export(filepath="//cues.csv")
    with (tmp_path / "cues.csv").open(encoding="utf-8-sig") as file:
        chase, door, broken = csv.DictReader(file)
    assert (chase["Timecode In"], door["Timecode In"], door["Bar"]) == ("01:00:58;00", "01:01:00;02", "2")
    assert broken["Cue"] == "'=Broken" and "nothing" in broken["Problem"]
    blender.context.scene.cuesmith.exchange.timecode_count = "NON_DROP"
    assert api.frame_to_timecode(blender.context.scene, 1801) == "01:01:00:00"
