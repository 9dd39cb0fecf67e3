import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cuesmith.addon.engine.picture.colour_matrix import colour_correction
from cuesmith.addon.engine.picture.edit import Edit, whole_video
from cuesmith.addon.engine.picture.h264 import matrix_of_parameter_set
from support.sonographs import write_clip

COLOUR = (40, 180, 70)
FRAMES = [np.full((36, 64, 3), COLOUR, np.uint8)] * 12
BT709 = "-vf scale=out_color_matrix=bt709 -colorspace bt709"
ALL_TAGS = f"{BT709} -color_primaries bt709 -color_trc bt709"


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("untagged.mp4", ""),
        ("stream.mp4", BT709),
        ("baseline.mp4", f"{BT709} -profile:v baseline -aspect 7:5"),
        ("interlaced.ts", f"{BT709} -flags +ildct -x264-params cqm4=" + ",".join(map(str, range(9, 25)))),
        ("full_chroma.mkv", f"{BT709} -pix_fmt yuv444p"),
        ("prores.mov", f"{ALL_TAGS} -c:v prores_ks -pix_fmt yuv422p10le"),
        ("vp9.webm", f"{BT709} -c:v libvpx-vp9"),
    ],
)
def test_a_video_comes_back_in_the_colour_that_was_encoded(tmp_path, name, options):
    edit = Edit(whole_video(write_clip(tmp_path / name, FRAMES, *options.split())))
    middle = np.array([[0.5]])
    (seen,) = edit.visit([0], lambda _, frame: [frame.picture()[9, 9], frame.sample(middle, middle)[0, 0]])
    assert np.abs(np.array(seen, int) - COLOUR).max() <= 3


def test_a_header_cut_anywhere_is_no_error(tmp_path):
    path = write_clip(tmp_path / "a.mp4", FRAMES, *BT709.split(), "-movflags", "faststart")
    data, found = path.read_bytes(), set()
    for size in range(0, 900, 3):
        path.write_bytes(data[:size])
        found.add(colour_correction(path) is not None)
    assert found == {False, True}


@given(st.binary(max_size=80))
def test_any_bytes_give_a_number_or_nothing(data):
    assert matrix_of_parameter_set(b"\x64" + data) in (None, *range(256))
