"""The three ways from video to sound."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.job import no_progress
from cuesmith.addon.engine.picture.edit import whole_video
from cuesmith.addon.engine.sonograph.filtered import filtered_image
from cuesmith.addon.engine.sonograph.job import FIXED_MOBILE_DB, render
from cuesmith.addon.engine.sonograph.mobiles import mobile_places
from cuesmith.addon.engine.sonograph.presets import PRESETS, preset_values
from cuesmith.addon.engine.sonograph.settings import Trajectory
from support.media import shared_media
from support.sonographs import RATE, cents, job_of, level_at, middle, saved, spectrum, strongest_hz

TWO_ROWS = {"kind": "list", "frequencies": "300 500"}


def edit_of(folder, frames, rate=4):
    """An edit of still images, which keep their pixels exactly."""
    paths = [saved(folder / f"{index}.png", frame)["file"]["_path"] for index, frame in enumerate(frames)]
    shot = {"first": 0, "count": len(frames), "images": paths, "source_frames": range(len(frames))}
    return {
        "frame_rate": str(rate),
        "frame_count": len(frames),
        "size": frames[0].shape[1::-1],
        "_shots": [shot],
    }


def numbered(count):
    return [np.full((2, 2), 10 * index, np.uint8) for index in range(count)]


def levels(columns, seconds, **source):
    return filtered_image(job_of(seconds, **source), columns, no_progress).planes[0]


def sound(seconds, **source):
    return np.concatenate(list(render(job_of(seconds, **source))))


def test_a_chain_takes_a_frame_at_each_interval(tmp_path):
    chain = {"method": "chain", "edit": edit_of(tmp_path, numbered(16)), "scale": TWO_ROWS}
    assert levels(8, 4, interval_seconds=1.5, **chain)[:, 0] * 25.5 == pytest.approx(
        [0, 0, 0, 6, 6, 6, 12, 12]
    )


def test_a_chain_restarts_at_cuts_and_hits(tmp_path):
    chain = {"method": "chain", "edit": edit_of(tmp_path, numbered(16)) | {"_cuts": [2]}, "scale": TWO_ROWS}
    image = levels(8, 4, interval_seconds=2, follow_cuts=True, hits=[("door", 3)], **chain)
    assert image[:, 0] * 25.5 == pytest.approx([1, 7, 7, 7, 7, 7, 14, 14])


def test_equal_frames_give_one_unbroken_sine(tmp_path):
    edit = edit_of(tmp_path, [np.array([[0], [255]], np.uint8)] * 8)
    samples = middle(
        sound(2, method="chain", edit=edit, scale=TWO_ROWS, interval_seconds=0.2513)[:, 0], 1, 1.8
    )
    angles = 2 * np.pi * 300 * np.arange(len(samples)) / RATE
    basis = np.stack([np.sin(angles), np.cos(angles)], axis=1)
    rest = samples - basis @ np.linalg.lstsq(basis, samples, rcond=None)[0]
    assert np.abs(rest).max() < 1e-4 * samples.max()


def test_no_click_between_frames_that_differ(tmp_path):
    edit = edit_of(tmp_path, [np.array([[0], [255]], np.uint8), np.array([[255], [0]], np.uint8)] * 2)
    samples = sound(1, method="chain", edit=edit, scale=TWO_ROWS, interval_seconds=0.25)[:, 0]
    for boundary in (0.25, 0.5, 0.75):
        hz, heard = spectrum(middle(samples, boundary, 0.04))
        assert heard[hz > 2000].max() < 10 ** (-70 / 20) * samples.max()


def test_the_summary_is_the_papers_formula(tmp_path):
    frames = list(np.random.default_rng(0).integers(0, 256, (50, 9, 13), np.uint8))
    scale = {"kind": "linear", "rows": 9}
    image = levels(100, 2, method="summary", edit=edit_of(tmp_path, frames, 25), scale=scale)
    for column in range(100):
        for y in range(9):
            scans = y / 8 * 3 * 2 + (8 - y) / 8
            x = column * 13 * scans / 100
            if 1e-3 < x % 1 < 1 - 1e-3:
                assert image[column, 8 - y] * 255 == pytest.approx(frames[column // 2][y, int(x) % 13])


def test_a_mobile_samples_the_picture_for_amplitude_pitch_and_fm(tmp_path):
    frame = np.zeros((10, 20, 3), np.uint8)
    frame[:, :10], frame[:, 10:] = (0, 255, 0), (255, 51, 255)
    senses = {
        "amplitude_from": "green",
        "pitch_from": "red",
        "fm_from": "blue",
        "fm_index": 1,
        "fm_ratio": 0.25,
    }
    mobile = {"x": [[0, 0], [2, 1]], "low_pitch": 69, "high_pitch": 81, **senses}
    source = {"method": "trajectories", "edit": edit_of(tmp_path, [frame] * 8), "auto_level": False}
    samples = sound(2, trajectories=[mobile], **source)[:, 0] / 10 ** (FIXED_MOBILE_DB / 20)
    assert level_at(middle(samples, 0.5), 440) == pytest.approx(1, abs=1e-3)
    # A fifth of the Bessel functions J0 and J1 at 1.
    assert [level_at(middle(samples, 1.6), hz) for hz in (880, 1100)] == pytest.approx(
        [0.153, 0.088], abs=1e-3
    )


def test_a_drawn_path_glides_or_keeps_to_the_chord(tmp_path):
    mobile = {
        "path": [(0, 0), (1, 1)],
        "amplitude_from": "constant",
        "low_pitch": 57,
        "high_pitch": 69,
        "fm_index": 0,
    }
    source = {"method": "trajectories", "edit": edit_of(tmp_path, numbered(8)), "trajectories": [mobile]}
    gliding = sound(2, stereo="colour", **source)
    assert cents(strongest_hz(middle(gliding[:, 0], 1.1, 0.1)), 220 * 2**0.55) < 3
    assert gliding[: RATE // 2, 0].std() > 3 * gliding[: RATE // 2, 1].std()
    tuned = sound(2, harmony="chords", chords="Am", **source)[:, 0]
    assert cents(strongest_hz(middle(tuned, 1.1, 0.1)), 329.6276) < 0.1


def test_springs_agree_with_a_differential_equation_solver():
    mobiles = [
        Trajectory(x=[[0, 0], [1, 1]]),
        Trajectory(x=[[0, 0.2], [2, 0.6]], spring_hz=1, damping=0.1, coupling_hz=0.7),
        Trajectory(spring_hz=2, damping=0.3, coupling_hz=1.5),
    ]
    seconds, tau = np.arange(73) / 24, 2 * np.pi

    def rates(t, state):
        a, b, a_speed, b_speed = state
        a_pull = tau**2 * (np.interp(t, [0, 2], [0.2, 0.6]) - a + 0.49 * (min(t, 1) - a) + 2.25 * (b - a))
        b_pull = tau**2 * (4 * (0.5 - b) + 2.25 * (a - b))
        return a_speed, b_speed, a_pull - 0.2 * tau * a_speed, b_pull - 1.2 * tau * b_speed

    expected = solve_ivp(rates, (0, 3), [0.2, 0.5, 0, 0], t_eval=seconds, rtol=1e-8, atol=1e-9).y[:2].T
    places = mobile_places(mobiles, seconds, 3)[..., 0]
    assert places[:, 1:] == pytest.approx(expected, abs=1e-5)
    assert places[:, 0] == pytest.approx(np.minimum(seconds, 1))


def test_what_is_missing_is_named(tmp_path):
    with pytest.raises(CuesmithError, match="needs a video"):
        sound(1, method="summary")
    with pytest.raises(CuesmithError, match="Add a trajectory"):
        sound(1, method="trajectories", edit=edit_of(tmp_path, numbered(1)))


@pytest.mark.parametrize("name", PRESETS)
def test_presets_have_a_sane_level_on_real_footage(name):
    edit = whole_video(shared_media("video/fades.mp4"))
    samples = sound(4, edit=edit, **preset_values(name, is_still=False))
    assert np.abs(samples).max() < 0.71
    assert -30 < 20 * np.log10(samples.std()) < -17.9
