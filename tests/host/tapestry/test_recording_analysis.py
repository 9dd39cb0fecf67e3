import shutil
import subprocess
from types import SimpleNamespace

import numpy as np
import pytest

from cuesmith.addon import api
from cuesmith.addon.engine.audio.files import read_audio
from cuesmith.addon.host import compat
from cuesmith.addon.host.sounds import readable_path, sound_reference
from cuesmith.addon.host.tapestry.analysis import results
from cuesmith.addon.host.tapestry.view import event_at, move_view, view_in
from support.media import shared_media
from support.tapestry import RATE, burst, level_db, noise, peak_hz, placed, saved, snr_db, tone


@pytest.fixture
def street(tmp_path):
    """A horn from 1 to 2 s, a whistle from 0.4 to 1.4 s, and a knock at 2.5 s."""
    horn = placed(tone(400, 1, 0.1) + tone(800, 1, 0.05), [1], 3)
    whistle = placed(tone(3130, 1, 0.05) * np.hanning(RATE)[:, None], [0.4], 3)
    return saved(tmp_path / "street.wav", noise(3, 0.01) + horn + whistle + placed(burst(0.1), [2.5], 3))


def sound_of(template):
    return read_audio(readable_path(sound_reference(template.sound)))[0]


def test_a_rectangle_takes_this_part_of_that_sound(scene, street):
    (event,) = api.analyse(scene, street, start_seconds=0.2, end_seconds=2.2, low_hz=2000, high_hz=5000)
    assert (event.kind, event.hz) == ("SINES", pytest.approx(3130, abs=2))
    assert (event.start_seconds + event.end_seconds) / 2 == pytest.approx(0.9, abs=0.03)
    assert peak_hz(sound_of(api.keep_part(scene, event))) == pytest.approx(3130, abs=2)


def test_kept_events_start_on_their_attack_and_leave_the_noise_behind(scene, street):
    events = api.analyse(scene, street)
    horn = api.keep_part(scene, next(event for event in events if event.track_count == 2 and event.hz))
    assert horn.root_pitch == pytest.approx(69 + 12 * np.log2(400 / 440), abs=0.02)
    assert np.abs(sound_of(horn)[:240]).max() > 0.05
    knock = sound_of(api.keep_part(scene, events[-1], "knock"))
    assert snr_db(burst(0.1)[5 : len(knock)], knock[5:]) > 20
    assert level_db(sound_of(api.keep_part(scene, "background"))) == pytest.approx(-40, abs=0.5)
    assert api.template_names(scene) == ["street tone", "knock", "street ambience"]


def test_the_background_can_be_analysed_again(scene, street):
    api.analyse(scene, street, high_hz=2000)
    assert [round(event.hz, -1) for event in api.analyse_background(scene) if event.hz] == [3130]


def test_an_analysis_outlives_its_scratch_files_and_notices_a_changed_recording(blender, scene, street):
    blender.ops.cuesmith.recording_from_file(filepath=str(street))
    shutil.rmtree(results(scene).folder)
    assert blender.ops.cuesmith.part_keep(part="TRANSIENTS") == {"FINISHED"}
    shutil.rmtree(results(scene).folder)
    saved(street, noise(1))
    with pytest.raises(api.CuesmithError, match="has changed"):
        api.keep_part(scene, 0)


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="needs ffmpeg")
def test_a_trimmed_movie_strip_gives_the_sound_that_it_shows(blender, scene, street, tmp_path):
    movie = tmp_path / "clip.mp4"
    picture = ["-f", "lavfi", "-i", "color=s=32x32:r=24:d=3"]
    subprocess.run(["ffmpeg", "-v", "error", *picture, "-i", street, "-c:a", "aac", movie], check=True)
    strip = compat.top_strips(scene).new_movie("clip", str(movie), 1, 101)
    setattr(strip, compat.LEFT_HANDLE, 101 + 54)
    strip.select = True
    blender.ops.cuesmith.recording_from_strip()
    events = scene.cuesmith.templates.analysis.events
    assert [event.start_seconds for event in events if event.kind == "TRANSIENT"] == pytest.approx(
        [2.5], abs=0.03
    )


def test_the_view_shows_and_picks_events_where_they_are(scene, street):
    events = api.analyse(scene, street)
    region = SimpleNamespace(x=0, width=1200, height=600)
    move_view(scene, 3.0, 0.9)
    view = view_in(scene, SimpleNamespace(regions=[]), region)
    assert events[event_at(scene, view, view.x_at(0.9), view.y_at(3130))].hz == pytest.approx(3130, abs=2)
    assert events[event_at(scene, view, view.x_at(2.5), view.y_at(100))].kind == "TRANSIENT"
    assert event_at(scene, view, view.x_at(2.2), view.y_at(100)) is None
    levels = view.pictures.spectrum_db(1.7)
    assert view.pictures.hz_at(levels.argmax() / len(levels)) == pytest.approx(400, rel=0.04)
    assert levels.max() == pytest.approx(-20, abs=0.7)


def test_bad_recordings_are_named(scene, street, tmp_path):
    (tmp_path / "notes.wav").write_text("no sound here")
    with pytest.raises(api.FileError, match=r"notes\.wav"):
        api.analyse(scene, tmp_path / "notes.wav")
    with pytest.raises(api.CuesmithError, match=r"3\.00 s long"):
        api.analyse(scene, street, start_seconds=5)
    with pytest.raises(api.LimitError, match="10 minutes"):
        api.analyse(scene, saved(tmp_path / "long.flac", np.zeros(601 * 8000), 8000))
    with pytest.raises(api.CuesmithError, match="Analyse a recording first"):
        api.keep_part(scene, 0)


def test_the_breath_of_a_note_is_not_listed_as_events(scene):
    events = api.analyse(scene, shared_media("audio/tonal_oboe-A4.wav"))
    assert len(events) < 30
    note = max(events, key=lambda event: event.level_db)
    assert api.keep_part(scene, note).root_pitch == pytest.approx(69, abs=0.2)
