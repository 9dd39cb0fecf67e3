import numpy as np
import pytest
from scipy import signal, stats

from cuesmith.addon.engine.errors import CuesmithError, LimitError
from cuesmith.addon.engine.score.model import TimedNote
from cuesmith.addon.engine.tapestry.instrument import note_players
from cuesmith.addon.engine.tapestry.job import woven
from cuesmith.addon.engine.tapestry.material import Material
from cuesmith.addon.engine.tapestry.playable import Start, Template
from cuesmith.addon.engine.tapestry.scheduling import repeater_starts
from cuesmith.addon.engine.tapestry.tables import pitch_table, time_table
from cuesmith.addon.engine.tapestry.vocoder import transform
from support.tapestry import (
    RATE,
    burst,
    group,
    level_db,
    noise,
    onsets_after_silence,
    peak_hz,
    recorded,
    rendered,
    short_levels_db,
    snr_db,
    tapestry_job,
    tone,
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("templates")


@pytest.fixture(scope="module")
def beep(folder):
    return recorded(folder, "beep", "sines", tone(440, 0.5, rate=44_100), 44_100, root_pitch=69)


@pytest.fixture(scope="module")
def tick(folder):
    return recorded(folder, "tick", "transient", np.full((24, 1), 0.5, np.float32))


@pytest.fixture(scope="module")
def room(folder):
    return recorded(folder, "room", "background", noise(2, channels=2))


def played(*templates, seconds=1, **options):
    return rendered(tapestry_job(list(templates), seconds, **options))


def sounding_seconds(samples):
    return np.flatnonzero(np.abs(samples[:, 0]) > 0.5 * np.abs(samples).max())[-1] / RATE


def starts(spec, seconds):
    return list(repeater_starts(Template(spec), Start(0.0, spec["name"], seconds, 1), 0.0))


def test_a_sinusoidal_event_as_it_is_has_the_recording_s_waveform(folder):
    fade = np.hanning(RATE)[:, None].astype(np.float32)
    source = np.hstack([tone(500, 1) + tone(1210, 1), np.roll(tone(500, 1), 20) / 2]) * fade
    assert snr_db(source, played(recorded(folder, "pair", "sines", source))[:RATE]) > 35


@pytest.mark.parametrize(("semitones", "stretch"), [(0, 1), (12, 1), (-19, 7), (30, 0.15), (0.5, 40)])
def test_pitch_and_length_of_a_sinusoidal_event_are_independent(beep, semitones, stretch):
    sound = played(beep | {"pitch_semitones": semitones, "stretch": stretch}, seconds=0.01)
    assert peak_hz(sound) == pytest.approx(440 * 2 ** (semitones / 12), rel=0.002)
    assert sounding_seconds(sound) == pytest.approx(0.5 * stretch, rel=0.02)
    middle = sound[len(sound) // 5 : -len(sound) // 5, 0]
    envelope = np.abs(signal.hilbert(middle * np.hanning(len(middle)))) / (np.hanning(len(middle)) + 1e-9)
    assert envelope[len(middle) // 8 : -len(middle) // 8] == pytest.approx(0.2, rel=0.02)


def test_partials_past_the_top_of_the_band_are_dropped_not_folded(beep):
    assert np.abs(played(beep | {"pitch_semitones": 72})).max() < 1e-6


def test_keyframes_bend_and_slow_an_event_as_it_sounds(beep):
    keys = {"pitch_semitones": [[1, 0], [2, 12]], "stretch": [[0, 4], [1, 4], [1.0001, 12]]}
    sound = played(beep | keys, seconds=5)
    assert peak_hz(sound[:RATE]) == pytest.approx(440, abs=1)
    assert peak_hz(sound[2 * RATE : 3 * RATE]) == pytest.approx(880, abs=1)
    assert sounding_seconds(sound) == pytest.approx(1 + 0.25 * 12, abs=0.1)
    assert (
        np.abs(np.diff(sound[RATE // 2 : 3 * RATE, 0], 2)).max() < 1.1 * 0.2 * (2 * np.pi * 880 / RATE) ** 2
    )


@pytest.mark.parametrize(("semitones", "stretch"), [(7, 1), (-12, 1), (0, 3), (0, 0.4), (24, 2)])
def test_the_vocoder_changes_pitch_and_length_and_keeps_the_level(semitones, stretch):
    changed = transform(tone(600, 0.3), RATE, semitones, stretch)
    assert len(changed) == round(0.3 * stretch * RATE)
    assert peak_hz(changed) == pytest.approx(600 * 2 ** (semitones / 12), rel=0.003)
    assert level_db(changed) == pytest.approx(level_db(tone(600, 0.3)), abs=0.5)
    assert level_db(transform(noise(0.3), RATE, 0, stretch)) == pytest.approx(level_db(noise(0.3)), abs=1)


def test_the_vocoder_keeps_the_attack_and_the_stereo_image():
    knock = burst(0.2) * np.array([1, -0.5], np.float32)
    slow = transform(knock, RATE, 0, 4)
    assert snr_db(knock[:200], slow[:200]) > 30
    assert np.abs(slow[:, 0] + 2 * slow[:, 1]).max() < 1e-5
    assert all(
        np.isfinite(transform(knock[:frames], RATE, s, t)).all()
        for frames in (1, 9)
        for s in (-99, 99)
        for t in (1e-3, 99)
    )


def test_a_periodic_loop_is_exact_across_blocks(tick):
    sound = played(tick, group("loop", "loop", "tick", density=7, periodicity=1), seconds=4)
    assert len(sound) == 4 * RATE
    assert onsets_after_silence(sound) == pytest.approx(np.arange(28) / 7, abs=1 / RATE)


@pytest.mark.parametrize(("density", "seconds"), [(0.001, 2e6), (1000, 3)])
def test_intervals_follow_their_distribution_at_any_density(density, seconds):
    def intervals(**settings):
        return np.diff(
            [s.seconds for s in starts(group("l", "loop", "x", density=density, **settings), seconds)]
        )

    poisson = intervals(periodicity=0, distribution="poisson") * density
    assert stats.kstest(poisson, "expon").pvalue > 0.01
    gaussian = intervals(periodicity=0.5) * density
    assert (gaussian.mean(), gaussian.std()) == pytest.approx((1, 0.24), abs=0.02)


def test_density_and_periodicity_follow_their_keyframes():
    keys = {"density": [[0, 0.001], [10, 0.001], [20, 100]], "periodicity": [[24, 0], [25, 1]]}
    times = np.array([start.seconds for start in starts(group("l", "loop", "x", **keys), 30)])
    assert np.histogram(times, [0, 10, 15, 20, 30])[0] == pytest.approx([1, 125, 375, 1000], rel=0.1)
    assert np.ptp(np.diff(times[times > 25])) < 1e-9 < np.ptp(np.diff(times[(times > 20) & (times < 24)]))


def test_random_transformations_fill_their_ranges_evenly():
    spreads = {"pitch_spread_semitones": 3, "stretch_spread": 2, "level_spread_db": 6, "pan_spread": 0.5}
    events = starts(group("l", "loop", "x", density=100, pitch_semitones=5, **spreads), 30)
    draws = np.array(
        [((e.semitones - 5) / 3, np.log2(e.stretch), e.level_db / 6, e.pan / 0.5) for e in events]
    )
    assert (
        pytest.approx(np.tile([-1, -0.5, 0, 0.5, 1], (4, 1)), abs=0.07)
        == np.quantile(draws, [0, 0.25, 0.5, 0.75, 1], axis=0).T
    )


def test_tables_quantise_a_loop():
    tables = {"pitch_table": "0 4 7", "time_table": "1/4 1/2", "pitch_spread_semitones": 8}
    events = starts(group("l", "loop", "x", density=3, periodicity=0, **tables), 100)
    assert {event.semitones for event in events} == {0, 4, 7}
    assert set(np.round(np.diff([event.seconds for event in events]), 6)) == {0.25, 0.5}


def test_a_bag_draws_by_likelihood_and_plays_single_members_once():
    members = (
        {"template": "a", "likelihood": 3, "randomness": 0},
        {"template": "b"},
        {"template": "never", "likelihood": 0},
        {"template": "once", "is_repeated": False},
    )
    events = starts(group("bag", "bag", *members, density=100, pitch_spread_semitones=2), 40)
    names = [event.name for event in events]
    assert names.count("a") / names.count("b") == pytest.approx(3, rel=0.1)
    assert (names.count("never"), names.count("once")) == (0, 1)
    assert {event.semitones for event in events if event.name == "a"} == {0}
    assert events == sorted(events)


def test_timelines_nest_stretch_snap_and_end(tick):
    pair = group("pair", "timeline", "tick", {"template": "tick", "start_seconds": 0.1})
    places = ({"template": "pair", "start_seconds": seconds} for seconds in (0.52, 0.04, 1.4))
    outer = group("outer", "timeline", *places, stretch=2, time_table="0 0.5 1.5", length_seconds=1.55)
    assert onsets_after_silence(played(tick, pair, outer, seconds=5)) == pytest.approx([0, 0.2, 1, 1.2, 3])


def test_a_timeline_plays_its_pitch_table_in_turn(beep):
    places = ({"template": "beep", "start_seconds": seconds} for seconds in (2, 0, 1))
    sound = played(beep, group("tune", "timeline", *places, pitch_table="3/2 -12"), seconds=3)
    assert [peak_hz(part) for part in np.split(sound, 3)] == pytest.approx([660, 220, 660], abs=1)


def test_a_timeline_inside_itself_echoes(tick):
    echo = group("echo", "timeline", "tick", {"template": "echo", "start_seconds": 0.25, "level_db": -6.0206})
    assert played(tick, echo)[:: RATE // 4, 0] == pytest.approx([0.5, 0.25, 0.125, 0.0625], rel=1e-3)


def test_runaway_templates_are_refused(tick, room):
    with pytest.raises(LimitError, match="'self' is nested"):
        played(group("self", "timeline", "self"))
    swarm = group("swarm", "loop", "tick", density=1000, length_seconds=1)
    with pytest.raises(LimitError, match="events sound at once"):
        played(tick, swarm, group("swarms", "loop", "swarm", density=1000))
    with pytest.raises(CuesmithError, match="Give 'room' a Length"):
        played(room, group("rooms", "loop", "room"))
    with pytest.raises(CuesmithError, match="Did you mean 'tick'"):
        played(tick, group("loop", "loop", "tik"))


@pytest.mark.parametrize("in_loop", [False, True])
def test_events_sit_on_hits(tick, in_loop):
    job = tapestry_job([tick, group("loop", "loop", "tick", level_spread_db=6)][: 1 + in_loop], 3)
    job["source"]["layers"][0]["hits"] = [0.25, 1.3653, 2.9]
    assert onsets_after_silence(rendered(job)) == pytest.approx([0.25, 1.3653, 2.9], abs=1 / RATE)


def test_level_pan_and_reverb(tick, room):
    assert played(tick | {"level_db": -6.0206, "pan": -1})[0] == pytest.approx([0.25 * 2**0.5, 0], abs=1e-5)
    assert not played(tick)[100:].any()
    wet = played(tick | {"reverb": 1}, group("line", "timeline", "tick", level_db=-20))
    assert snr_db(played(tick | {"reverb": 1}) / 10, wet) > 60
    assert np.abs(wet[RATE // 2 :]).max() > 1e-6
    fading = played(room | {"level_db": [[0, 0], [4, -40]]}, seconds=4)
    assert np.diff(short_levels_db(fading, RATE)) == pytest.approx([-10] * 3, abs=1)


def test_a_background_fills_the_cue_and_cross_fades_at_a_steady_level(room):
    job = tapestry_job([room], 6, fade="out")
    job["source"]["layers"].append({"template": "room", "number": 1, "fade": "in"})
    sound = rendered(job)
    assert len(sound) == 6 * RATE
    assert short_levels_db(sound, RATE) == pytest.approx(level_db(noise(2)), abs=0.6)


def test_a_stream_entered_in_the_middle_is_the_render(beep, tick, room):
    flock = group("flock", "bag", "beep", "tick", density=20, pitch_spread_semitones=5, pan_spread=1)
    job = tapestry_job([beep, tick, room, flock, group("all", "timeline", "room", "flock")], 3, seed=5)
    whole = rendered(job)
    blocks = woven(job, job["source"]["templates"], Material(RATE), first_frame=70_001)
    assert np.abs(np.concatenate(list(blocks)) - whole[70_001:]).max() < 1e-5
    assert snr_db(whole[:RATE], rendered(job | {"seed": 6})[:RATE]) < 3


@pytest.mark.parametrize(("manner", "seconds"), [("ring", 0.5), ("cut", 0.22), ("stretch", 0.2)])
def test_an_event_plays_notes(beep, manner, seconds):
    play = note_players([beep | {"note_length": manner}], RATE, 0)["template:beep"]
    sound = play(TimedNote(3.0, 0.2, 60, 40, "v", "template:beep"))
    assert peak_hz(sound) == pytest.approx(261.63, abs=1)
    assert sounding_seconds(sound) == pytest.approx(seconds, abs=0.015)
    assert np.abs(sound).max() == pytest.approx(0.05, rel=0.1)


def test_a_bag_plays_notes_with_its_members_and_a_background_cannot(beep, tick, room):
    players = note_players([beep, tick, room, group("bag", "bag", "beep", "tick")], RATE, 0)
    notes = [TimedNote(float(seconds), 0.2, 60, 80, "v", "") for seconds in range(12)]
    assert len({len(players["template:bag"](note)) for note in notes}) == 2
    with pytest.raises(CuesmithError, match="cannot play notes"):
        players["template:room"](notes[0])


@pytest.mark.parametrize(
    "text", ["-0.5 2 7", "−0,5; 2; 7", "-0.5, 2, 7", "-0.5,2,7", "\ufeff-0,5\r\n2\r\n7\r\n"]
)
def test_tables_are_read_as_people_type_them(text):
    assert pitch_table(text) == [-0.5, 2, 7]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,5", "one number or two"),
        ("1 x", "not 'x'"),
        ("1/0", "zero"),
        ("1 -2", "'-2'"),
        ("1e400", "number"),
    ],
)
def test_a_bad_table_names_its_entry(text, message):
    with pytest.raises(CuesmithError, match=message):
        time_table(text)
