import numpy as np
import pytest

from cuesmith.addon.engine.audio.catalog import check_instrument
from cuesmith.addon.engine.audio.controls import Control
from cuesmith.addon.engine.audio.instruments.modes import modes, ring
from cuesmith.addon.engine.errors import CuesmithError
from support.listening import RATE, cents_off, level_db, note, onsets, play, span, spectrum

PITCHED = ("piano", "mallets", "pluck", "strings", "bass", "bell")


def test_modes_agree_with_a_sum_of_sines():
    hz, decay_seconds, amplitudes = (110, 1234.5, 15000), (3, 0.5, 0.01), (0.5, 0.2j, 0.1)
    seconds = np.arange(40000) / RATE
    expected = sum(
        (amplitude * np.exp(2j * np.pi * frequency * seconds)).imag * 1000 ** (-seconds / decay)
        for frequency, decay, amplitude in zip(hz, decay_seconds, amplitudes, strict=True)
    )
    assert np.abs(ring(modes(hz, decay_seconds, amplitudes), 40000, RATE)[:, 0] - expected).max() < 1e-5


@pytest.mark.parametrize("instrument", PITCHED)
@pytest.mark.parametrize("pitch", [45, 60.5, 81])
def test_notes_are_in_tune(instrument, pitch):
    sound = play([note(instrument, pitch, length=2)])
    assert abs(cents_off(span(sound, 0.02, 2 if pitch < 80 or instrument == "strings" else 0.5), pitch)) < 3


@pytest.mark.parametrize("instrument", [*PITCHED, "drums"])
def test_harder_notes_are_louder_and_brighter(instrument):
    def heard(velocity):
        sound = play([note(instrument, 38 if instrument == "drums" else 55, 0.1, velocity=velocity)])[:9600]
        hz, power = spectrum(sound)
        return level_db(sound), 10 * np.log10(power[hz > 1500].sum() / power.sum())

    soft, middle, hard = map(heard, (32, 80, 120))
    assert soft[0] + 6 < middle[0] < hard[0] - 3
    assert soft[1] < middle[1] < hard[1] > soft[1] + 3


@pytest.mark.parametrize("instrument", [*PITCHED, "drums", "click"])
@pytest.mark.parametrize("rate", [22050, 48000, 96000])
def test_a_note_starts_on_its_sample_and_ends_in_silence(instrument, rate):
    sound = np.abs(play([note(instrument, start=65530 / rate)], rate=rate, reverb=0.3)).max(axis=1)
    assert not sound[:65530].any()
    assert sound[65530 : 65530 + rate // 1000].max() > 0.02 * sound.max()
    assert sound[-1] < 1e-4


@pytest.mark.parametrize("instrument", PITCHED)
@pytest.mark.parametrize("rate", [8000, 48000])
def test_high_notes_do_not_alias(instrument, rate):
    pitch = 96
    hz, power = spectrum(span(play([note(instrument, pitch, velocity=127)], rate=rate), 0, 0.5, rate), rate)
    # Folded partials would land below the fundamental, where only the bow's hiss and a bell's hum belong.
    stray = power[(hz < 1900) & (np.abs(hz - 1046) > 60)].max()
    assert 10 * np.log10(stray / power.max()) < (-30 if instrument == "piano" else -45)
    assert 10 * np.log10(power[hz > 0.48 * rate].sum() / power.sum()) < -60


@pytest.mark.parametrize("instrument", PITCHED)
def test_letting_go_makes_no_click(instrument):
    steps = np.abs(np.diff(play([note(instrument, 48, length=0.9)])[:, 0], 2))
    assert steps[round(0.895 * RATE) :].max() < 1.3 * span(steps, 0.7, 0.895).max()


def test_strings_sustain_evenly_through_their_loop():
    sound = play([note("strings", 57, length=15)])
    levels = [level_db(span(sound, second, second + 1)) for second in range(1, 14)]
    steps = np.abs(np.diff(sound[:, 0], 2))
    assert np.ptp(levels) < 3
    assert steps.max() < 1.3 * span(steps, 0.5, 3).max()


def test_the_click_is_dry_and_over_in_30_ms():
    sound = play([note("click", start=0.5, length=2)], seconds=3, reverb=1)
    heard = np.flatnonzero(sound[:, 0])
    assert heard[0] == np.abs(sound[:, 0]).argmax() == RATE // 2
    assert heard[-1] - heard[0] < 0.03 * RATE


def test_every_drum_key_sounds_and_they_differ():
    sounds = [play([note("drums", key)], rate=16000)[:1600] for key in range(35, 82)]
    assert min(np.abs(sound).max() for sound in sounds) > 0.02
    assert len({sound.tobytes() for sound in sounds}) == len(sounds)


def test_a_closed_hat_stops_an_open_one():
    ringing, stopped = play([note("drums", 46)]), play([note("drums", 46), note("drums", 42, 0.2)], seconds=1)
    assert level_db(span(stopped, 0.5, 0.7)) < level_db(span(ringing, 0.5, 0.7)) - 40


@pytest.mark.parametrize("instrument", [*PITCHED, "drums", "click"])
def test_the_ends_of_the_ranges_play(instrument):
    notes = [
        note(instrument, pitch, 0, length, speed) for pitch, length, speed in ((0, 0, 1), (127, 0.1, 127))
    ]
    assert np.abs(play(notes, rate=8000)).max() < 1


def test_a_cluster_does_not_clip():
    assert 0.8 < np.abs(play([note("piano", pitch, velocity=127) for pitch in range(36, 84)])).max() < 0.9


def test_the_same_notes_give_the_same_samples():
    notes = [note(instrument) for instrument in (*PITCHED, "drums")]
    assert np.array_equal(play(notes, reverb=0.3), play(notes[::-1], reverb=0.3))


def test_a_bend_moves_a_sounding_note():
    sound = play([note("pluck", 57, length=2)], controls=[Control(1, "pluck", "bend", 2)])
    assert abs(cents_off(span(sound, 0.1, 0.9), 57)) < 3
    assert abs(cents_off(span(sound, 1.1, 1.9), 59)) < 3


@pytest.mark.parametrize(
    ("written", "stand_in"),
    [
        ("gm:0", "piano"),
        ("gm:Harp", "pluck"),
        ("gm:33", "bass"),
        ("gm:128:0", "drums"),
        ("gm:cello", "strings"),
    ],
)
def test_without_a_font_general_midi_plays_on_built_in_instruments(written, stand_in):
    assert np.array_equal(play([note(written)]), play([note(stand_in)]))


def test_fast_clicks_keep_their_times():
    times = np.cumsum(np.random.default_rng(1).uniform(0.08, 0.2, 40))
    found = onsets(play([note("click", start=time) for time in times]))
    assert np.abs(found - times).max() <= 0.5 / RATE


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("pianno", "Did you mean 'piano'"),
        ("Violin", "gm:40"),
        ("gm:128", "0 to 127"),
        ("sf:", "needs a name"),
    ],
)
def test_an_unknown_instrument_is_explained(name, message):
    with pytest.raises(CuesmithError, match=message):
        check_instrument(name)
