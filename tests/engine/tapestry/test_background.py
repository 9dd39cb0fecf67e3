import numpy as np
import pytest
from scipy import signal

from cuesmith.addon.engine.audio.files import read_audio
from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.tapestry.ambience import ambience
from cuesmith.addon.engine.tapestry.background import Background
from cuesmith.addon.engine.tapestry.wavelet_tree import Learning, relearn
from support.media import shared_media
from support.tapestry import (
    RATE,
    burst,
    level_db,
    noise,
    octave_levels_db,
    placed,
    repetition,
    short_levels_db,
    snr_db,
    tone,
)


@pytest.mark.parametrize("name", ["rain.wav", "ocean.wav", "traffic.flac", "crowd.flac", "birds.flac"])
def test_a_minute_from_five_seconds_matches_and_never_loops(name):
    source, rate = read_audio(shared_media(f"audio/amb_{name}"), seconds=5)
    made = Background(source, rate).take(60 * rate, seed=0)
    assert np.abs(octave_levels_db(made, rate) - octave_levels_db(source, rate)).max() < 2
    assert repetition(made, rate) < 0.1
    assert short_levels_db(made, rate // 50).min() > short_levels_db(source, rate // 50).min() - 2
    sharpest = [short_levels_db(np.diff(sound, 2, axis=0), rate // 1000).max() for sound in (made, source)]
    assert sharpest[0] < sharpest[1] + 3


def test_a_call_near_the_start_of_the_recording_keeps_its_share_of_the_bands():
    source, rate = read_audio(shared_media("audio/amb_birds.flac"), start_seconds=1.3, seconds=5)

    def mid_db(sound):
        hz, power = signal.periodogram(sound, rate, axis=0)
        return 10 * np.log10(power[(hz > 707) & (hz < 1414)].sum() * hz[1])

    assert mid_db(Background(source, rate).take(60 * rate, seed=77)) == pytest.approx(mid_db(source), abs=2)


def test_even_noise_shows_no_dip_or_click_at_any_join():
    """Rumble with next to no highs shows up the least step in the waveform."""
    rumble = signal.sosfilt(signal.butter(6, 2000, fs=RATE, output="sos"), noise(5), axis=0).astype(
        np.float32
    )
    made = Background(rumble, RATE).take(30 * RATE, seed=1)
    levels, own_levels = short_levels_db(made, 4800), short_levels_db(rumble, 4800)
    assert own_levels.min() - 1 < levels.min() < levels.max() < own_levels.max() + 1
    assert np.abs(np.diff(made, 3, axis=0)).max() < 1.5 * np.abs(np.diff(rumble, 3, axis=0)).max()


def test_the_stereo_image_is_kept():
    left = noise(3)
    source = np.hstack([left, 0.4 * left + 0.3 * noise(3, seed=1)])
    made = Background(source, RATE).take(10 * RATE, seed=0)
    assert np.corrcoef(made.T)[0, 1] == pytest.approx(np.corrcoef(source.T)[0, 1], abs=0.02)
    assert level_db(made[:, 0]) - level_db(made[:, 1]) == pytest.approx(6, abs=0.3)


def test_a_hum_runs_on_unbroken():
    made = Background(noise(4, 0.01) + tone(50, 4, 0.05), RATE).take(20 * RATE, seed=0)
    each_second = (
        (made[:, 0] * np.exp(-2j * np.pi * 50 * np.arange(len(made)) / RATE)).reshape(20, -1).mean(axis=1)
    )
    assert 2 * np.abs(each_second) == pytest.approx(np.full(20, 0.05), rel=0.05)


def test_the_seed_decides_the_take_wherever_it_is_entered():
    background = Background(noise(2), RATE)
    take = background.take(5 * RATE, seed=3)
    entered = next(background.blocks(3, first=150_001))
    assert np.array_equal(entered[:1000], take[150_001:151_001])
    assert snr_db(take, background.take(5 * RATE, seed=4)) < 0


def test_randomness_0_copies_and_the_other_settings_change_the_choices():
    segment = noise(1).T[:, :32_768] * np.linspace(0.5, 1, 32_768, dtype=np.float32)

    def made(**settings):
        return relearn(segment, Learning(**settings), np.random.default_rng(0))

    assert snr_db(segment, made(randomness=0)) > 60
    assert snr_db(segment, made(randomness=1)) < 0
    assert level_db(made(randomness=1, stop_level=8)) == pytest.approx(level_db(segment), abs=0.5)
    assert snr_db(made(stop_level=6), made(stop_level=3)) < 10
    assert snr_db(made(stop_level=6, similarity=0), made(stop_level=6, similarity=1)) < 10


def test_too_little_sound_is_refused_and_silence_stays_silent():
    with pytest.raises(CuesmithError, match=r"at least 0\.1 s"):
        Background(noise(0.05), RATE)
    assert not Background(np.zeros((RATE, 2), np.float32), RATE).take(RATE, seed=0).any()


@pytest.mark.parametrize("rate", [8000, 48_000])
def test_ambience_leaves_out_events_and_silence_and_keeps_the_hum(rate):
    room = noise(8, 0.003, rate=rate) + tone(120, 8, 0.004, rate=rate)
    words = placed(tone(310, 0.6, rate=rate) + tone(930, 0.6, rate=rate), [0.5, 2, 3, 6.2], 8, rate=rate)
    location = room + words + placed(burst(rate=rate), [1.5, 4.2], 8, rate=rate)
    location[5 * rate : round(5.4 * rate)] = 0
    kept = ambience(location, rate)
    assert len(kept) > 2 * rate
    assert np.abs(octave_levels_db(kept, rate) - octave_levels_db(room, rate)).max() < 1
    assert np.ptp(short_levels_db(kept, rate // 10)) < 5
    hum = np.mean(kept[:, 0] * np.exp(-2j * np.pi * 120 * np.arange(len(kept)) / rate))
    assert 2 * abs(hum) == pytest.approx(0.004, rel=0.1)


def test_ambience_keeps_a_slow_swell():
    waves = noise(8) * (10 ** (0.25 * np.sin(np.arange(8 * RATE) / RATE * 1.5)))[:, None].astype(np.float32)
    assert len(ambience(waves, RATE)) == len(waves)
