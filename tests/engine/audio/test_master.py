import numpy as np
import pytest
import soundfile
from scipy.signal import resample

from cuesmith.addon.engine.audio.files import read_audio, to_stereo, write_audio
from cuesmith.addon.engine.audio.loudness import integrated_loudness
from cuesmith.addon.engine.audio.master import master
from cuesmith.addon.engine.audio.meter import measure_file
from cuesmith.addon.engine.job import no_progress
from support.listening import RATE, ebur128, note, play
from support.media import shared_media


def tone(seconds, decibels, hz=1000, rate=RATE):
    wave = 10 ** (decibels / 20) * np.sin(2 * np.pi * hz * np.arange(round(seconds * rate)) / rate)
    return np.column_stack([wave, wave]).astype(np.float32)


def mastered(samples, seconds=None, **mix):
    job = {"sample_rate": RATE, "seconds": str(seconds or len(samples) / RATE), "mix": mix}
    return np.concatenate(list(master(np.array_split(samples, 5), job)))


@pytest.mark.parametrize("rate", [44100, 48000])
@pytest.mark.parametrize("parts", [[(20, -23)], [(10, -72), (10, -36), (60, -23), (10, -36), (10, -72)]])
def test_the_signals_of_ebu_tech_3341_read_minus_23(parts, rate):
    blocks = (tone(1, decibels, rate=rate) for seconds, decibels in parts for _ in range(seconds))
    assert integrated_loudness(blocks, rate) == pytest.approx(-23, abs=0.1)


@pytest.mark.parametrize(
    "name", ["amb_crowd.flac", "tonal_piano.wav", "trans_fireworks.flac", "trans_dog.ogg"]
)
def test_loudness_agrees_with_ffmpeg_on_recordings(name, tmp_path):
    samples, rate = read_audio(shared_media(f"audio/{name}"))
    write_audio(tmp_path / "a.wav", [to_stereo(samples)], rate)
    reading = measure_file({"path": tmp_path / "a.wav"}, no_progress)
    assert reading == pytest.approx(ebur128(tmp_path / "a.wav"), abs=0.2)


@pytest.mark.parametrize(("target", "limit", "rate"), [(-23, -1, 48000), (-14, -2, 44100), (-16, -6, 96000)])
def test_ffmpeg_finds_the_target_and_the_limit(target, limit, rate, tmp_path):
    keys = (("drums", 38), ("piano", 50), ("strings", 62))
    notes = [note(name, key, start / 2, velocity=60 + 5 * start) for start in range(10) for name, key in keys]
    sound = play(notes, seconds=5, rate=rate, loudness_lufs=target, peak_limit_db=limit, fade_in_seconds=1)
    write_audio(tmp_path / "a.wav", [sound], rate)
    loudness, peak = ebur128(tmp_path / "a.wav")
    assert loudness == pytest.approx(target, abs=0.2)
    assert peak <= limit + 0.05


def test_peaks_between_samples_are_limited():
    wave = 1.2 * np.sin(np.pi / 2 * np.arange(3 * RATE) + np.pi / 4) * np.hanning(3 * RATE)
    sound = mastered(np.column_stack([wave, wave]).astype(np.float32))
    assert np.abs(wave).max() < 0.85
    assert 0.87 < np.abs(resample(sound[:, 0], 4 * len(sound))).max() <= 10 ** (-1 / 20)


@pytest.mark.parametrize("frame", [0, 65535, 65536, 99999])
def test_the_limiter_catches_a_spike_anywhere_and_moves_nothing(frame):
    samples = np.full((100000, 2), 0.1, dtype=np.float32)
    samples[frame, 0] = 4
    sound = mastered(samples)
    assert sound[:, 0].argmax() == frame
    assert sound.max() <= 10 ** (-1 / 20)
    assert np.abs(np.diff(sound[:, 1])).max() < 0.002


def test_sound_under_the_limit_is_left_as_it_is():
    assert np.array_equal(mastered(tone(2, -2)), tone(2, -2))


def test_fades_start_and_end_on_the_cue():
    gain = (
        2 * mastered(np.full((5 * RATE, 2), 0.5, np.float32), 4, fade_in_seconds=1, fade_out_seconds=2)[:, 0]
    )
    assert len(gain) == 4 * RATE
    assert [*gain[:: RATE // 2], gain[-1]] == pytest.approx([0, 0.5, 1, 1, 1, 0.854, 0.5, 0.146, 0], abs=1e-3)


@pytest.mark.parametrize(("rate", "channels"), [(8000, 1), (96000, 6)])
def test_music_ducks_for_words_and_not_for_room_tone(rate, channels, tmp_path):
    speech = np.random.default_rng(1).normal(0, 0.002, (9 * rate, channels))
    for start, end in ((3, 3.5), (4, 5)):
        speech[round(start * rate) : round(end * rate), channels // 3] += tone(end - start, -20, 200, rate)[
            :, 0
        ]
    soundfile.write(tmp_path / "speech.wav", speech, rate)
    dialogue = [{"file": {"_path": tmp_path / "speech.wav"}, "times": [[0, 1], [8, 9]]}]
    sound = mastered(np.full((8 * RATE, 2), 0.5, np.float32), ducking={"dialogue": dialogue, "depth_db": 20})
    gains = [2 * sound[round(second * RATE), 0] for second in (0, 1.78, 2, 2.8, 4, 4.9, 7)]
    assert gains == pytest.approx([1, 1, 0.1, 0.1, 0.1, 1, 1], abs=1e-3)
    assert np.abs(np.diff(sound[:, 0])).max() < 2e-4
