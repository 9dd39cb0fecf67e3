import bpy
import numpy as np
import pytest
import soundfile

from cuesmith.addon.engine.audio.files import read_audio, to_stereo
from cuesmith.addon.engine.errors import FileError
from cuesmith.addon.host.sounds import readable_path, sound_reference
from support.listening import cents_off, ffmpeg, level_db, onsets, span

PICTURE = ("-f", "lavfi", "-i", "color=s=32x32:d=1")


def encode(path, rate=48000, channels=2):
    """A second of sound, with an A from 0.25 s to 0.75 s. In 5.1 it is in the centre alone."""
    seconds = np.arange(rate) / rate
    samples = np.zeros((rate, channels))
    wave = 0.4 * np.sin(2 * np.pi * 440 * seconds) * (np.abs(seconds - 0.5) < 0.25)
    samples[:, [2] if channels == 6 else slice(None)] = wave[:, None]
    soundfile.write(path.with_name("source.wav"), samples, rate)
    picture = PICTURE if path.suffix in (".mp4", ".mkv", ".webm") else ()
    ffmpeg("-i", path.with_name("source.wav"), *picture, path)
    return path


def read(source):
    samples, rate = read_audio(readable_path(sound_reference(source)))
    return to_stereo(samples), rate


@pytest.mark.parametrize(
    ("suffix", "rate", "channels"),
    [
        ("wav", 8000, 1),
        ("WAV", 192000, 6),
        ("flac", 96000, 6),
        ("ogg", 22050, 1),
        ("ogg", 48000, 6),
        ("opus", 48000, 6),
        ("mp3", 44100, 2),
        ("aiff", 48000, 2),
        ("m4a", 8000, 1),
        ("mp4", 48000, 2),
        ("mp4", 96000, 6),
        ("webm", 48000, 2),
    ],
)
def test_any_recording_is_read_in_time_in_tune_and_at_its_level(scene, tmp_path, suffix, rate, channels):
    path = encode(tmp_path / f"= é 音.{suffix}", rate, channels)
    packed = bpy.data.sounds.load(str(path))
    packed.pack()
    samples, found_rate = read(path)
    path.unlink()
    assert np.array_equal(read(packed)[0], samples)
    assert found_rate == rate
    assert onsets(samples, share=0.3, rate=rate) == pytest.approx([0.25], abs=0.001)
    steady = span(samples, 0.3, 0.7, rate)
    assert abs(cents_off(steady, 69, rate)) < 1
    assert [level_db(side) for side in steady.T] == pytest.approx(
        [-14 if channels == 6 else -11] * 2, abs=0.6
    )


@pytest.mark.parametrize("suffix", ["wav", "flac", "ogg", "mp3", "mp4"])
def test_a_file_that_is_cut_short_gives_what_is_left_or_is_named(scene, tmp_path, suffix):
    data = encode(tmp_path / f"whole.{suffix}").read_bytes()
    for kept in (0, 30, len(data) // 2, len(data) * 9 // 10):
        path = tmp_path / f"cut-{kept}.{suffix}"
        path.write_bytes(data[:kept])
        try:
            assert 0 < len(read(path)[0]) < 50000
        except FileError as error:
            assert path.name in str(error)


def test_files_without_sound_are_named(scene, tmp_path):
    ffmpeg(*PICTURE, tmp_path / "mute.mp4")
    (tmp_path / "text.wav").write_text("Not a sound")
    for name, cause in (("mute.mp4", "no sound"), ("text.wav", "no sound"), ("gone.wav", "does not exist")):
        with pytest.raises(FileError, match=f"{name}.*{cause}"):
            read(tmp_path / name)
