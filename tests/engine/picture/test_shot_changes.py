import numpy as np
import pytest

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.picture.cuts import KINDS, find_shot_changes
from support.footage import ramp, shot, write_video
from support.media import shared_media


@pytest.fixture
def changes_in(tmp_path):
    def find(frames, **options):
        found = find_shot_changes(write_video(tmp_path / "reel.avi", frames), **{"kinds": KINDS} | options)
        return [(change.frame, change.kind) for change in found]

    return find


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("big_buck_bunny_0_30.webm", {"kinds": KINDS}, [283, 376, 551]),
        # 211 is the first lit frame of the fade that SOURCES.tsv lists by the middle of its black, 198.
        ("testvideo.mp4", {"end_seconds": 14}, [30, 180, 211, 394]),
        (
            "testvideo.mp4",
            {"kinds": ["fade"], "mid_fade": True, "start_seconds": 6, "end_seconds": 13},
            [198, 377],
        ),
        ("fades.mp4", {"kinds": KINDS}, [84, 167]),
        ("phone_rotated_vfr.mp4", {"kinds": KINDS}, []),
    ],
)
def test_known_answers(name, options, expected):
    assert [
        change.frame for change in find_shot_changes(shared_media(f"video/{name}"), **options)
    ] == expected


@pytest.mark.parametrize(
    "options", [{}, {"pan_pixels": 14}, {"gain": 0.2}], ids=["calm", "whip pans", "night"]
)
def test_cuts_down_to_a_shot_of_two_frames(changes_in, options):
    frames = [
        frame for seed, count in enumerate((12, 2, 15, 6, 10)) for frame in shot(seed, count, **options)
    ]
    assert changes_in(frames) == [(12, "cut"), (14, "cut"), (29, "cut"), (35, "cut")]


def test_plain_colour_cards(changes_in):
    colours = [(200, 0, 0), (0, 0, 200), (128, 128, 128), (255, 255, 255), (0, 0, 0)]
    frames = [np.full((90, 160, 3), colour) for colour in colours for _ in range(10)]
    assert changes_in(frames) == [(frame, "cut") for frame in (10, 20, 30, 40)]


@pytest.mark.parametrize("level", [0, 255])
@pytest.mark.parametrize("length", [1, 3])
def test_a_flash_or_a_dropout_is_no_cut(changes_in, level, length):
    frames = shot(1, 30)
    frames[12 : 12 + length] = [frames[0] * 0 + level] * length
    assert changes_in(frames) == []


def test_a_light_that_comes_on_and_animation_on_threes_are_no_cuts(changes_in):
    frames = shot(2, 40)
    assert changes_in([frame * 0.5 for frame in frames[:20]] + frames[20:]) == []
    assert changes_in([frame for frame in shot(3, 15, pan_pixels=12) for _ in range(3)]) == []


def test_a_fade_counts_where_the_picture_returns(changes_in):
    frames = ramp(shot(1, 20), 1, 0) + ramp(shot(1, 20), 0, 0) + ramp(shot(2, 20), 0.05, 1)
    assert changes_in(frames) == [(40, "fade")]
    assert changes_in(frames, mid_fade=True) == [(30, "fade")]


def test_opening_and_closing_fades_start_no_shot(changes_in):
    frames = shot(1, 40)
    assert changes_in(ramp(frames[:20], 0, 1) + ramp(frames[20:], 1, 0)) == []


@pytest.mark.parametrize("length", [8, 24, 48])
def test_a_dissolve_is_found_near_its_middle_when_asked_for(changes_in, length):
    leaving, coming = shot(1, 160, pan_pixels=0), shot(2, 160, pan_pixels=0)
    shares = np.clip((np.arange(160) - 80) / length + 0.5, 0, 1)
    frames = [
        old * (1 - share) + new * share for old, new, share in zip(leaving, coming, shares, strict=True)
    ]
    assert changes_in(frames) == [(80, "dissolve")]
    assert changes_in(frames, kinds=["cut", "fade"]) == []


def test_only_a_part_is_searched(changes_in):
    frames = [frame for seed in range(6) for frame in shot(seed, 48)]
    assert changes_in(frames, start_seconds=5, end_seconds=9) == [(144, "cut"), (192, "cut")]
    assert changes_in(frames, start_seconds=50) == []


def test_one_frame(changes_in):
    assert changes_in(shot(1, 1)) == []


@pytest.mark.parametrize(
    ("options", "message"),
    [({"kinds": ["fades"]}, "Did you mean 'fade'"), ({"sensitivity": float("nan")}, "between 0.25 and 4")],
)
def test_bad_options(changes_in, options, message):
    with pytest.raises(CuesmithError, match=message):
        changes_in(shot(1, 2), **options)
