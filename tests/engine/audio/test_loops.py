from fractions import Fraction

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from cuesmith.addon.engine.audio.loop_length import guess_beats
from cuesmith.addon.engine.audio.stretch import stretch
from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.render import render_piece
from cuesmith.addon.engine.score.model import Note, Piece, Score
from cuesmith.addon.engine.timing.tempo import TempoCurve
from support.listening import RATE, cents_off, level_db, onsets, span

SECONDS = np.arange(2 * RATE) / RATE
DRUMS = 0.5 * np.cos(2 * np.pi * 900 * SECONDS) * np.exp(-(np.arange(2 * RATE) % 12000) / 300)
CHORD = sum(0.15 * np.sin(2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * SECONDS + 1) for pitch in (45, 64, 73))


@pytest.fixture
def looped(tmp_path):
    def play(samples, tempo, *, repeats=3, pitch=60, beats=4, file_rate=RATE, **spec):
        soundfile.write(tmp_path / "loop.wav", samples, file_rate, "FLOAT")
        spec |= {"name": "a", "kind": "loop", "file": {"_path": tmp_path / "loop.wav"}}
        notes = [Note(Fraction(beats * n), Fraction(beats), pitch, 80, "a", "loop:a") for n in range(repeats)]
        job = {"sample_rate": RATE, "seconds": "1/10", "source": {"motifs": [spec]}}
        piece = Piece(Score(Fraction(beats * repeats), tuple(notes)), TempoCurve(tempo))
        return np.concatenate(list(render_piece(piece, job)))

    return play


def test_attacks_follow_a_tempo_ramp(looped):
    # From 90 to 150 bpm in 6 s, beat 1.5 t + t^2 / 12 falls on second t.
    expected = np.sqrt(81 + 12 * np.arange(24) / 2) - 9
    assert onsets(looped(DRUMS, [(0, 90), (6, 150)])) == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize("bpm", [70, 113, 120, 170])
def test_a_chord_keeps_its_pitch_and_level_and_joins_without_a_click(looped, bpm):
    sound = looped(CHORD, [(0, bpm)])
    assert len(sound) == pytest.approx(720 / bpm * RATE, abs=20)
    assert [cents_off(span(sound, 1.5, 4), pitch) for pitch in (45, 64, 73)] == pytest.approx([0] * 3, abs=6)
    assert level_db(sound) == pytest.approx(level_db(CHORD), abs=0.5)
    assert np.abs(np.diff(sound[100:, 0])).max() < 1.5 * np.abs(np.diff(CHORD)).max()


@given(st.integers(64, 9000), st.floats(1 / 4, 8))
def test_stretching_any_length_makes_no_jump(frames, factor):
    wave = np.sin(np.arange(frames, dtype=np.float32) / 40)[:, None]
    stretched = stretch(wave, [], [0, round(frames * factor)], 8000)
    assert len(stretched) == round(frames * factor)
    assert (stretched[0], stretched[-1]) == (wave[0], wave[-1])
    assert np.abs(np.diff(stretched[:, 0])).max() < 0.04 + 20 / min(frames, len(stretched))


def test_at_its_own_tempo_a_loop_is_unchanged(looped):
    wave = 0.5 * np.sin(2 * np.pi * 220 * SECONDS)
    assert (
        np.abs(span(looped(wave, [(0, 120)]), 0.01, 5.99)[:, 0] - span(np.tile(wave, 3), 0.01, 5.99)).max()
        < 1e-6
    )


def test_transposing_keeps_the_length(looped):
    sound = looped(CHORD, [(0, 120)], repeats=1, pitch=65)
    assert len(sound) == pytest.approx(2 * RATE, abs=20)
    assert abs(cents_off(sound, 78)) < 6


def test_a_part_of_a_file_at_another_rate(looped):
    sound = looped(DRUMS[::6], [(0, 60)], file_rate=8000, beats=2, repeats=2, start_seconds=0.5, seconds=0.5)
    assert onsets(sound, share=0.3) == pytest.approx([0, 1, 2, 3], abs=0.001)


def test_a_stinger_can_play_as_recorded_and_ring_past_its_beats(looped):
    sound = looped(CHORD, [(0, 200)], repeats=1, beats=1, follows_tempo=False)
    assert np.abs(span(sound, 0.01, 1.99)[:, 0] - span(CHORD, 0.01, 1.99)).max() < 1e-6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"beats": 64}, "8 times"),
        ({"pitch": 90}, "24 semitones"),
        ({"start_seconds": 3}, "no sound from 3 s"),
    ],
)
def test_limits_are_explained(looped, options, message):
    with pytest.raises(CuesmithError, match=message):
        looped(CHORD, [(0, 120)], **options)


@pytest.mark.parametrize(
    ("seconds", "name", "beats"),
    [
        (8, "Funk 90 BPM", 12),
        (3, "bpm_140-x", 7),
        (4.8, "kit_03_100_Am", 8),
        (4.37, "take 61", 8),
        (0.01, "", 0.25),
    ],
)
def test_beats_are_guessed_from_the_name_or_the_tempo(seconds, name, beats):
    assert guess_beats(seconds, name, 120) == beats
