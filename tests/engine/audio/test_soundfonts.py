import contextlib
import random
import subprocess
import sys

import numpy as np
import pytest

from cuesmith.addon.engine.audio.controls import Control
from cuesmith.addon.engine.audio.soundfont import fluid, installed
from cuesmith.addon.engine.audio.soundfont.font import read_font
from cuesmith.addon.engine.errors import CuesmithError
from support.listening import cents_off, level_db, note, onsets, play, span, spectrum
from support.soundfont import write_font

TONE = "sf:Pure Tone"


def use_engine(name, monkeypatch):
    if name == "portable":
        monkeypatch.setattr(fluid, "library", lambda: None)
    elif fluid.library() is None:
        pytest.skip("needs libfluidsynth")


@pytest.fixture(params=["fluidsynth", "portable"])
def engine(request, monkeypatch):
    use_engine(request.param, monkeypatch)


@pytest.fixture(params=["sf2", "sf3"])
def sampled(request, engine, tmp_path):
    font = write_font(tmp_path / f"é 音.{request.param}")
    return lambda notes, **options: play(notes, soundfont={"_path": font}, **options)


def test_presets_are_listed_by_bank_and_program(tmp_path):
    presets = read_font(write_font(tmp_path / "a.sf2")).presets
    assert [preset[:3] for preset in presets[::4]] == [("Pure Tone", 0, 0), ("Kit", 128, 0)]


@pytest.mark.parametrize("rate", [22050, 44100, 48000, 192000])
def test_hits_are_within_a_millisecond(sampled, rate):
    times = np.cumsum(np.random.default_rng(rate).uniform(0.12, 0.2, 25))
    sound = sampled([note("gm:1", 69, time, 0.06) for time in times], rate=rate)
    assert onsets(sound, rate=rate) == pytest.approx(times, abs=0.001)


def test_pitches_between_keys_are_in_tune(sampled):
    sound = sampled([note(TONE, pitch, length=1.5) for pitch in (45, 60.3, 76.5)])
    assert [cents_off(span(sound, 0.1, 1.4), pitch) for pitch in (45, 60.3, 76.5)] == pytest.approx(
        [0] * 3, abs=1.5
    )


def test_velocity_chooses_the_layer_and_the_level(sampled):
    soft, hard = (span(sampled([note("sf:layered", velocity=value)]), 0.05, 0.45) for value in (50, 100))
    assert [cents_off(soft, 60), cents_off(hard, 72)] == pytest.approx([0, 0], abs=1.5)
    assert level_db(hard) - level_db(soft) == pytest.approx(12, abs=0.5)


def test_each_layer_has_its_own_release(sampled):
    sound = sampled([note("sf:Two Tails", 69)], seconds=2)
    left, right = (level_db(span(side, 0.99, 1.01)) - level_db(span(side, 0.2, 0.4)) for side in sound.T)
    assert left < -60
    assert right == pytest.approx(-24, abs=1.5)


def test_an_exclusive_class_stops_its_other_keys(sampled):
    sound = sampled([note("gm:128:0", 46, length=2), note("gm:128:0", 42, 0.5)], seconds=2)
    assert level_db(span(sound, 1, 1.5)) < level_db(span(sound, 0.1, 0.4)) - 60


def test_the_wheels_bend_and_shake_a_note(sampled):
    bent = sampled([note(TONE, length=2)], controls=[Control(1, TONE, "bend", -3)])
    assert [cents_off(span(bent, 0.1, 0.9), 60), cents_off(span(bent, 1.1, 1.9), 57)] == pytest.approx(
        [0, 0], abs=2
    )
    shaken = sampled([note(TONE, 81, length=1)], controls=[Control(0, TONE, "modulation", 1)])
    hz, power = spectrum(span(shaken, 0.1, 0.9))
    assert power[np.abs(hz - 880) > 6].sum() > 0.5 * power.sum()


def test_a_very_long_note_goes_on_without_a_seam(engine, tmp_path):
    sound = play([note(TONE, 50, length=65)], soundfont={"_path": write_font(tmp_path / "a.sf2")})
    assert np.ptp([level_db(span(sound, second, second + 1)) for second in range(64)]) < 0.5
    assert np.abs(np.diff(sound[4800:, 0])).max() < 1.5 * np.abs(np.diff(sound[4800:9600, 0])).max()


def test_a_key_with_no_sample_is_silent(sampled):
    assert not sampled([note("gm:128:0", 70)]).any()


def test_built_in_names_are_sampled_only_when_asked(sampled):
    assert np.array_equal(sampled([note("piano")]), play([note("piano")]))
    assert np.array_equal(sampled([note("piano")], instruments="ALL_SAMPLED"), sampled([note(TONE)]))


@pytest.fixture
def real_font():
    fonts = [path for path in installed.installed_fonts() if path.name.startswith("FluidR3Mono")]
    return {"_path": fonts[0]} if fonts else pytest.skip("needs the FluidR3Mono SoundFont")


@pytest.mark.parametrize(("instrument", "key"), [("gm:11", 60), ("gm:115", 72), ("gm:128:0", 36)])
def test_recorded_samples_hit_within_a_millisecond(engine, real_font, instrument, key):
    sound = play([note(instrument, key, 0.1007, 0.1)], soundfont=real_font)
    assert onsets(sound)[0] == pytest.approx(0.1007, abs=0.001)


def test_the_engines_agree_on_a_real_font(real_font, monkeypatch):
    notes = [note("gm:0"), note("gm:Violin", 72), note("gm:33", 40, velocity=50), note("gm:128:0", 38)]
    levels = []
    for name in ("fluidsynth", "portable"):
        use_engine(name, monkeypatch)
        levels.append([level_db(play([one], soundfont=real_font, seconds=1)[:48000]) for one in notes])
    assert levels[0] == pytest.approx(levels[1], abs=0.5)


def test_a_system_without_libfluidsynth_takes_the_portable_engine():
    script = (
        "import ctypes.util; ctypes.util.find_library = lambda name: None;"
        "from cuesmith.addon.engine.audio.soundfont import fluid; print(fluid.library())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "None"


@pytest.mark.parametrize(
    ("instrument", "message"),
    [("sf:Pure Tune", "Did you mean 'Pure Tone'"), ("gm:40", r"no preset .* \(Violin\)")],
)
def test_a_missing_preset_is_reported(instrument, message, tmp_path):
    with pytest.raises(CuesmithError, match=message):
        play([note(instrument)], soundfont={"_path": write_font(tmp_path / "a.sf2")})


@pytest.mark.parametrize(
    ("kept", "message"), [(None, "missing"), (0, "empty"), (8, "not an SF2"), (-200, "cut short")]
)
def test_a_bad_file_is_reported(kept, message, tmp_path):
    path = tmp_path / "b.sf2"
    if kept is not None:
        path.write_bytes(write_font(tmp_path / "a.sf2").read_bytes()[:kept])
    with pytest.raises(CuesmithError, match=message):
        play([note("gm:0")], soundfont={"_path": path})


@pytest.mark.parametrize("suffix", ["sf2", "sf3"])
def test_damaged_tables_play_or_are_reported(suffix, tmp_path, monkeypatch):
    use_engine("portable", monkeypatch)
    clean, chance, played = write_font(tmp_path / f"a.{suffix}").read_bytes(), random.Random(1), 0
    for trial in range(60):
        data = bytearray(clean)
        for _ in range(6):
            data[chance.randrange(clean.index(b"pdta"), len(clean))] = chance.choice((0, 1, 128, 255, trial))
        path = tmp_path / f"{trial}.{suffix}"
        path.write_bytes(data)
        with contextlib.suppress(CuesmithError):
            assert np.isfinite(play([note(f"gm:{trial % 3}", length=0.05)], soundfont={"_path": path})).all()
            played += 1
    assert 0 < played < 60


def test_the_font_that_ships_with_cuesmith_is_found_first(tmp_path, monkeypatch):
    (tmp_path / "soundfonts").mkdir()
    own = write_font(tmp_path / "soundfonts" / "FluidR3Mono_GM.sf3")
    monkeypatch.setattr(installed, "ASSETS", tmp_path)
    assert installed.installed_fonts()[0] == own.resolve()
