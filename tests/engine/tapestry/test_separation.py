import numpy as np
import pytest

from cuesmith.addon.engine.audio.files import read_audio
from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.tapestry import oscillators, tracking
from cuesmith.addon.engine.tapestry.grouping import group_tracks
from cuesmith.addon.engine.tapestry.oscillators import overlap_add, resynthesise
from cuesmith.addon.engine.tapestry.separation import separate
from cuesmith.addon.engine.tapestry.settings import AnalysisSettings, analysis_settings
from cuesmith.addon.engine.tapestry.tracking import find_tracks
from cuesmith.addon.engine.tapestry.transients import find_transients, follow
from support.media import shared_media
from support.tapestry import RATE, burst, f_measure, level_db, noise, octave_levels_db, placed, snr_db, tone

DEFAULTS = AnalysisSettings()


def share_left_db(stem, part):
    return 20 * np.log10(abs(np.sum(stem * part)) / np.sum(part * part))


def mean_hz(tracks):
    return np.add.reduceat(tracks.hz, tracks.firsts) / tracks.lengths


@pytest.mark.parametrize(
    ("hz", "over_rain_db", "click_level", "click_seconds"),
    [
        (880, 10, 0.5, 0.03),
        (440, 0, 0.5, 0.005),
        (1000, 0, 0.3, 0.002),
        (1500, 20, 0.5, 0.005),
        (440, -6, 0.4, 0.01),
    ],
)
def test_a_tone_and_clicks_come_out_of_rain(hz, over_rain_db, click_level, click_seconds):
    rain, rate = read_audio(shared_media("audio/amb_rain.wav"))
    seconds, times = len(rain) / rate, 0.41 + 0.63 * np.arange(10)
    steady = tone(hz, seconds, rain.std() * 2**0.5 * 10 ** (over_rain_db / 20), rate=rate)
    clicks = placed(burst(click_seconds, click_level, rate=rate), times, seconds, rate=rate)
    parts = separate(rain + steady + clicks, rate, DEFAULTS)
    assert snr_db(steady, parts.sines) > 24
    assert f_measure(parts.onset_seconds, times) == 1
    assert share_left_db(parts.background, steady) < -30
    assert share_left_db(parts.background, clicks) < -30
    assert np.abs(octave_levels_db(parts.background, rate) - octave_levels_db(rain, rate)).max() < 0.5


def test_ticks_that_ring_at_one_pitch_are_found_in_rain():
    rain, rate = read_audio(shared_media("audio/amb_rain.wav"))
    tick = tone(3000, 0.02, 0.4, rate=rate) * np.exp(-np.arange(round(0.02 * rate)) / (0.002 * rate))[:, None]
    times = 0.37 + 0.71 * np.arange(9)
    parts = separate(rain + placed(tick, times, len(rain) / rate, rate=rate), rate, DEFAULTS)
    assert parts.onset_seconds == pytest.approx(times, abs=0.003)


@pytest.mark.parametrize(("hz", "partials"), [(60, 10), (220, 12)])
def test_a_buzz_comes_out_of_rain_and_leaves_the_rain(hz, partials):
    rain, rate = read_audio(shared_media("audio/amb_rain.wav"))
    buzz = sum(tone(hz * n, len(rain) / rate, 0.09 / n**0.5, rate=rate) for n in range(1, partials + 1))
    assert snr_db(buzz, separate(rain + buzz, rate, DEFAULTS).sines) > 22


def test_rain_under_a_loud_buzz_is_not_taken_for_the_faint_partials_of_bells():
    rain, rate = read_audio(shared_media("audio/amb_rain.wav"))
    buzz = sum(tone(220 * n, len(rain) / rate, 1 / n**0.5, rate=rate) for n in range(1, 13))
    buzz *= rain.std() / buzz.std() * 10 ** (15 / 20)
    assert snr_db(buzz, separate(rain + buzz, rate, DEFAULTS).sines) > 26


@pytest.mark.parametrize(
    ("name", "peer_db"),
    [
        ("oboe-A4.wav", 29.3),
        ("vibraphone-C6.wav", 31.8),
        ("piano.wav", 10.3),
        ("horn.flac", 11.4),
        ("robin.ogg", 7.7),
        ("rooster.ogg", 12.4),
        ("church_bells.flac", 10.4),
    ],
)
def test_resynthesis_is_as_close_as_that_of_tuned_sms_tools(name, peer_db):
    samples, rate = read_audio(shared_media(f"audio/tonal_{name}"))
    mono = samples.mean(axis=1, keepdims=True)
    tracks = find_tracks(mono, rate, DEFAULTS)
    assert snr_db(mono, resynthesise(tracks, len(mono))) >= peer_db


@pytest.mark.parametrize("prominence_db", [0, 12])
def test_sections_leave_no_seam_in_the_tracks(monkeypatch, prominence_db):
    sound = noise(3, 0.01, channels=2) + tone(700, 3) + placed(tone(1900, 1), [1.3], 3)
    settings = DEFAULTS._replace(prominence_db=prominence_db)
    whole = find_tracks(sound, RATE, settings)
    expected = resynthesise(whole, len(sound))
    for module in (tracking, oscillators):
        monkeypatch.setattr(module, "_SECTION_FRAMES", 100)
    joined = find_tracks(sound, RATE, settings)
    assert np.array_equal(joined.lengths, whole.lengths)
    assert np.array_equal(joined.frame, whole.frame)
    assert snr_db(expected, resynthesise(joined, len(sound))) > 45


@pytest.mark.parametrize(("rate", "channels"), [(8000, 1), (44_100, 2), (192_000, 1), (48_000, 6)])
def test_the_stems_sum_to_the_recording(rate, channels):
    mix = noise(1, 0.01, channels=channels, rate=rate) + tone(700, 1, rate=rate)
    mix += placed(burst(level=0.7, rate=rate), [0.5], 1, rate=rate)
    parts = separate(mix, rate, DEFAULTS)
    assert np.abs(parts.sines + parts.transients + parts.background - mix).max() < 1e-6
    assert parts.onset_seconds == pytest.approx([0.5], abs=0.003)


@pytest.mark.parametrize("frames", [1, 10, 700, 5000])
@pytest.mark.parametrize("level", [0.0, 0.5])
def test_silence_and_scraps_are_separated_too(frames, level):
    samples = np.full((frames, 1), level, np.float32)
    parts = separate(samples, RATE, DEFAULTS)
    assert np.allclose(parts.sines + parts.transients + parts.background, samples, atol=1e-6)


def test_the_band_and_the_number_of_peaks_choose_the_tones():
    chord = tone(300, 1, 0.1) + tone(1000, 1, 0.3) + tone(5000, 1, 0.2)
    in_band = find_tracks(chord, RATE, DEFAULTS._replace(low_hz=200, high_hz=400))
    assert mean_hz(in_band) == pytest.approx([300], abs=1)
    assert sorted(mean_hz(find_tracks(chord, RATE, DEFAULTS._replace(peaks=2)))) == pytest.approx(
        [1000, 5000], abs=1
    )
    loud = find_tracks(chord, RATE, DEFAULTS._replace(threshold_db=-12))
    assert mean_hz(loud) == pytest.approx([1000], abs=1)


def test_mute_frames_bridge_a_gap_and_short_tracks_are_dropped():
    broken = tone(1000, 1)
    broken[round(0.5 * RATE) : round(0.56 * RATE)] = 0
    settings = DEFAULTS._replace(peaks=1, threshold_db=-30, window_seconds=0.02)
    assert len(find_tracks(broken, RATE, settings).lengths) == 2
    assert len(find_tracks(broken, RATE, settings._replace(mute_frames=40)).lengths) == 1
    assert len(find_tracks(broken, RATE, settings._replace(min_track_seconds=0.48)).lengths) == 1


def test_low_sensitivity_follows_a_fast_glide():
    seconds = np.arange(RATE // 2) / RATE
    glide = (0.3 * np.sin(2 * np.pi * (1000 * seconds + 4000 * seconds**2))).astype(np.float32)[:, None]
    settings = DEFAULTS._replace(peaks=1, window_seconds=0.02)
    assert len(find_tracks(glide, RATE, settings._replace(sensitivity=0.5)).lengths) == 1
    assert len(find_tracks(glide, RATE, settings._replace(sensitivity=1)).lengths) == 0


def sounding(hz, start_seconds, tremolo_hz=0.0):
    seconds = np.arange(2 * RATE)[:, None] / RATE
    envelope = np.clip((seconds - start_seconds) * 50, 0, 1) * (
        1 + 0.5 * np.sin(2 * np.pi * tremolo_hz * seconds)
    )
    return (tone(hz, 2, 0.1) * envelope).astype(np.float32)


@pytest.mark.parametrize(
    ("cue", "partials"),
    [
        ("harmonic_tolerance", [(400, 0.1), (1200, 0.4), (1730, 0.7)]),
        ("onset_tolerance_seconds", [(400, 0.3), (1130, 0.3), (1730, 0.7)]),
        ("modulation_tolerance", [(400, 0.1, 4), (1130, 0.3, 4), (1730, 0.5, 6.5)]),
    ],
)
def test_each_cue_groups_the_tracks_that_share_it(cue, partials):
    none = DEFAULTS._replace(
        harmonic_tolerance=0, modulation_tolerance=0, onset_tolerance_seconds=0, min_track_seconds=0.5
    )
    tracks = find_tracks(sum(sounding(*partial) for partial in partials) + noise(2, 1e-4), RATE, none)
    assert len(group_tracks(tracks, none)) == 3
    events = group_tracks(tracks, none._replace(**{cue: getattr(DEFAULTS, cue)}))
    found = sorted(sorted(np.round(mean_hz(tracks)[event], -1)) for event in events)
    assert found == [[400, partials[1][0]], [1730]]


def test_the_oscillator_bank_agrees_with_plain_cosines():
    random, hop = np.random.default_rng(0), 64
    frame, radians = random.integers(9, size=40), random.uniform(0, 3, 40)
    amplitude = random.normal(size=(40, 2)) + 1j * random.normal(size=(40, 2))
    expected, time = np.zeros((2, 10 * hop)), np.arange(-hop, hop)
    for index, speed, level in zip(frame, radians, amplitude, strict=True):
        piece = (level[:, None] * np.exp(1j * speed * time)).real * np.cos(np.pi * time / (2 * hop)) ** 2
        expected[:, index * hop : (index + 2) * hop] += piece
    assert np.abs(overlap_add(frame, radians, amplitude, 9, hop) - expected).max() < 1e-3


def test_the_follower_agrees_with_its_recurrence():
    levels = np.random.default_rng(0).normal(0, 10, 500)
    expected = [levels[0]]
    for level in levels[1:]:
        expected.append(max(level, expected[-1] - 0.3))
    assert follow(levels, 0.3) == pytest.approx(expected)


def test_transient_settings_space_and_end_the_events():
    sound = noise(2, 0.003) + placed(burst(0.2), [0.3, 0.7, 1.5], 2)
    spaced = find_transients(sound, RATE, DEFAULTS._replace(min_gap_seconds=0.5, max_transient_seconds=0.05))
    assert np.array(spaced) / RATE == pytest.approx(np.array([[0.3, 0.35], [1.5, 1.55]]), abs=0.002)
    assert not find_transients(sound, RATE, DEFAULTS._replace(rise_db=60))


def test_a_hole_is_filled_at_the_level_around_it():
    room = noise(3, 0.01)
    parts = separate(room + placed(burst(0.4, 0.9), [1.5], 3), RATE, DEFAULTS)
    hole = slice(round(1.5 * RATE), round(1.7 * RATE))
    assert level_db(parts.background[hole]) == pytest.approx(level_db(room), abs=1.5)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"peaks": 51}, "from 1 to 50"),
        ({"peak": 5}, "Did you mean 'peaks'"),
        ({"low_hz": 900, "high_hz": 100}, "is empty"),
        ({"rise_db": float("nan")}, "rise_db"),
    ],
)
def test_bad_settings_are_named(values, message):
    with pytest.raises(CuesmithError, match=message):
        analysis_settings(values)
