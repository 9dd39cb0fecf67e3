from fractions import Fraction

import numpy as np
import pytest
import soundfile
from scipy.signal import fftconvolve

from cuesmith.addon.engine.audio.blocks import BLOCK_FRAMES
from cuesmith.addon.engine.audio.click_track import write_click_track
from cuesmith.addon.engine.audio.reverb import hall_send, impulse_response, through_hall
from cuesmith.addon.engine.audio.stems import stem_paths, write_stems
from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.render import render_piece
from cuesmith.addon.engine.score.model import Bar, Metre, Note, Piece, Score
from cuesmith.addon.engine.timing.tempo import TempoCurve
from support.listening import RATE, level_db, note, onsets, play, span, spectrum

BASS = [note("bass", 40)]
TICKS = [note("click", start=second, voice="tick") for second in range(5)]


def tick_peaks(**mix):
    return play(TICKS, seconds=5, **mix)[::RATE, 0] / play(TICKS[:1])[0, 0]


def test_level_is_in_decibels():
    quieter = play(BASS, voices=[{"name": "bass", "level_db": -6}], level_db=-3)
    assert level_db(quieter[:9600]) - level_db(play(BASS)[:9600]) == pytest.approx(-9, abs=0.01)


@pytest.mark.parametrize(("pan", "left_share"), [(-1, 1), (0, 0.5), (0.5, 0.1464), (1, 0)])
def test_pan_keeps_the_power(pan, left_share):
    left, right = np.square(play(BASS, voices=[{"name": "bass", "pan": pan}]), dtype=float).sum(axis=0)
    assert left / (left + right) == pytest.approx(left_share, abs=1e-3)
    assert left + right == pytest.approx(np.square(play(BASS), dtype=float).sum(), rel=1e-3)


def test_a_level_follows_its_keyframes():
    peaks = tick_peaks(voices=[{"name": "tick", "level_db": [[0, 0], [4, -40]]}])
    assert 20 * np.log10(peaks) == pytest.approx([0, -10, -20, -30, -40], abs=0.01)


@pytest.mark.parametrize("voice", [{"name": "bell", "mute": True}, {"name": "bass", "solo": True}])
def test_mute_and_solo(voice):
    assert np.array_equal(play([*BASS, note("bell")], voices=[voice]), play(BASS))


def test_a_voice_can_take_another_instrument():
    assert np.array_equal(
        play([note("bell", 40)], voices=[{"name": "bell", "instrument": "bass"}]), play(BASS)
    )


def test_intensity_brings_a_layer_in_and_out():
    voices = [{"name": "tick", "enters": 0.5, "leaves": 0.8}]
    assert tick_peaks(intensity=[[0, 0], [4, 1]], dynamics=0, voices=voices) == pytest.approx([0, 0, 1, 1, 0])


def test_intensity_sets_how_hard_notes_are_played():
    assert np.array_equal(
        play(BASS, intensity=[[0, 0.2]], dynamics=0.5), play([note("bass", 40, velocity=60)])
    )


def test_a_cue_with_no_notes_is_silent_for_its_length():
    sound = play([], seconds=3, loudness_lufs=-23)
    assert sound.shape == (3 * RATE, 2)
    assert not sound.any()


@pytest.mark.parametrize("decay_seconds", [0.1, 1.8])
def test_the_hall_is_a_convolution_even_across_a_long_rest(decay_seconds):
    dry = np.zeros((6 * BLOCK_FRAMES, 2), dtype=np.float32)
    dry[60000:70000] = dry[-10000:] = np.random.default_rng(1).normal(0, 0.1, (10000, 1))
    pairs = [(block.copy(), hall_send(block, 0.5)) for block in np.split(dry, 6)]
    wet = np.concatenate(list(through_hall(pairs, RATE, decay_seconds)))
    expected = 0.5 * fftconvolve(dry, impulse_response(RATE, decay_seconds), axes=0)
    expected[: len(dry)] += dry
    assert len(wet) >= len(expected)
    assert level_db(wet[: len(expected)] - expected) < level_db(expected) - 60


@pytest.mark.parametrize("decay_seconds", [1, 3])
def test_the_hall_rings_for_its_decay_time(decay_seconds):
    def middle_db(share):
        hz, power = spectrum(
            span(impulse_response(RATE, decay_seconds), *np.add(share, (0, 0.3)) * decay_seconds)
        )
        return 10 * np.log10(power[(hz > 400) & (hz < 1400)].sum())

    assert middle_db(0.1) - middle_db(0.6) == pytest.approx(30, abs=3)


def test_stems_add_up_to_a_limited_ducked_and_faded_mix(tmp_path):
    soundfile.write(tmp_path / "speech.wav", 0.2 * np.sin(np.arange(24000) / 5), RATE)
    voices = {"piano": 60, "strings": 52, "drums": 38, "bell": 80}
    notes = [
        Note(Fraction(n), Fraction(1), key, 110, name, name) for n in range(6) for name, key in voices.items()
    ]
    piece = Piece(Score(Fraction(6), tuple(notes)), TempoCurve([(0, 100), (3, 140)]))
    mix = {
        "loudness_lufs": -10,
        "fade_in_seconds": 0.5,
        "voices": [{"name": "piano", "pan": -0.5, "reverb": 0.8}, {"name": "bell", "mute": True}],
        "ducking": {
            "dialogue": [{"file": {"_path": tmp_path / "speech.wav"}, "times": [[1, 0], [1.5, 0.5]]}]
        },
    }
    job = {"sample_rate": RATE, "seconds": "3", "source": {}, "mix": mix}
    paths = write_stems(piece, job, tmp_path, prefix="Cue")
    assert [path.name for path in paths] == ["Cue-piano.wav", "Cue-strings.wav", "Cue-drums.wav"]
    whole = np.concatenate(list(render_piece(piece, job)))
    assert np.abs(whole).max() > 0.85
    assert np.abs(sum(soundfile.read(path)[0] for path in paths) - whole).max() < 1e-4


def test_stem_names_are_safe_and_distinct(tmp_path):
    paths = stem_paths(tmp_path, "a/b", ["Bass", "bass", "../=é"])
    assert [str(path.relative_to(tmp_path)) for path in paths] == [
        "a_b-Bass.wav",
        "a_b-bass-2.wav",
        "a_b-é.wav",
    ]


def test_the_click_track_counts_in_and_follows_metres_and_tempo(tmp_path):
    bars = (Bar(Fraction(0), Metre(3, 4)), Bar(Fraction(3), Metre(6, 8)), Bar(Fraction(6), Metre(4, 4)))
    piece = Piece(Score(Fraction(8), (), bars), TempoCurve([(0, 60), (10, 120)]))
    job = {"sample_rate": RATE, "seconds": "7", "mix": {"fade_in_seconds": 5}}
    assert write_click_track(piece, job, tmp_path / "click.wav", count_in_bars=1) == 3
    sound = soundfile.read(tmp_path / "click.wav")[0]
    # This ramp reaches beat t + t^2 / 20 at second t.
    expected = [0, 1, 2, *(3 + np.sqrt(100 + 20 * np.array([0, 1, 2, 3, 4.5, 6, 7])) - 10)]
    assert onsets(sound) == pytest.approx(expected, abs=1 / RATE)
    peaks = sound[np.rint(onsets(sound) * RATE).astype(int), 0]
    assert np.flatnonzero(peaks > peaks.mean()).tolist() == [0, 3, 6, 8]
    with pytest.raises(CuesmithError, match="0 to 16 bars"):
        write_click_track(piece, job, tmp_path / "click.wav", count_in_bars=-1)
