import numpy as np
import pytest

from cuesmith.addon.engine.errors import FileError
from cuesmith.addon.engine.picture.edit import Edit, whole_video
from cuesmith.addon.engine.picture.frame import Frame, Placement
from support.sonographs import coded_frame, coded_number, write_clip


@pytest.fixture(scope="module")
def clip(tmp_path_factory):
    path = tmp_path_factory.mktemp("clips") / "coded.mp4"
    return write_clip(path, [coded_frame(number) for number in range(400)], "-movflags", "faststart")


def numbers(edit, frames):
    return list(Edit(edit).visit(frames, lambda place, frame: coded_number(frame.picture())))


@pytest.mark.parametrize("frames", [range(400), [0, 0, 7, 200, 201, 399], [331]])
def test_any_frames_of_a_video(clip, frames):
    assert numbers(whole_video(clip), frames) == list(frames)


def test_backwards_and_past_the_last_shot(clip):
    edit = whole_video(clip)
    edit["_shots"][0] |= {"count": 798, "source_frames": [399 - frame // 2 for frame in range(798)]}
    assert numbers(edit, range(800)) == [*edit["_shots"][0]["source_frames"], 0, 0]


@pytest.mark.parametrize("name", ["a.mp4", "a.mkv", "a.avi"])
def test_a_whole_file_holds_its_last_frame_and_one_cut_short_is_named(tmp_path, name):
    path = write_clip(
        tmp_path / name, list(map(coded_frame, range(100))), "-movflags", "faststart", "-bf", "0"
    )
    edit = whole_video(path)
    edit["_shots"][0] |= {"count": 600, "source_frames": range(600)}
    assert numbers(edit, [300, 599]) == [99, 99]
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 7 // 8])
    with pytest.raises(FileError, match=f"{name}' is cut short"):
        numbers(edit, range(100))


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_samples_and_pictures_agree_with_plain_slicing(turn):
    stored = np.random.default_rng(0).integers(1, 256, (6, 8, 3), np.uint8)
    expected = np.rot90(stored, -turn // 90).copy()
    expected[:, :1] = expected[-2:] = 0
    height, width = expected.shape[:2]
    frame = Frame(stored, (width, height), Placement(crop=(1, 0, 2, 0), flip=(True, False)), turn)
    across, up = (np.arange(width) + 0.5) / width, 1 - (np.arange(height)[:, None] + 0.5) / height
    assert np.array_equal(frame.picture(), expected[:, ::-1])
    assert np.array_equal(frame.sample(across, up), expected[:, ::-1])
