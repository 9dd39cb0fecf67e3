import struct
import zlib

import numpy as np
import pytest

from cuesmith.addon.engine.errors import FileError, LimitError
from cuesmith.addon.engine.picture.images import is_image, read_image, to_float, write_image
from cuesmith.addon.engine.picture.packing import pack_grey, unpack_grey

LEVELS = np.random.default_rng(0).random((6, 5))


def test_every_grey_level_survives_packing_and_still_looks_grey():
    grey = np.arange(2**16, dtype=np.uint16).reshape(256, 256)
    pixels = pack_grey(grey)
    assert np.array_equal(unpack_grey(pixels), grey)
    assert np.abs(pixels - grey[..., None] / 257).max() < 16
    blue, green, red = pack_grey(np.array([[0b1010_100_010_001_110]], np.uint16))[0, 0]
    assert (red, green, blue) == (0b1010_1001, 0b1010_0101, 0b1010_0010)


@pytest.mark.parametrize(
    ("name", "depth", "error"),
    [
        ("a.bmp", "8", 0.002),
        ("é ü.PNG", "16", 1e-5),
        ("a.tif", "16", 1e-5),
        ("a.tif", "float", 1e-7),
        ("a.exr", "float", 1e-7),
    ],
)
def test_depths(tmp_path, name, depth, error):
    write_image(tmp_path / name, LEVELS, depth=depth)
    assert is_image(tmp_path / name)
    assert to_float(read_image(tmp_path / name))[..., 0] == pytest.approx(LEVELS, abs=error)


def test_packed_grey_in_a_file(tmp_path):
    write_image(tmp_path / "a.bmp", LEVELS, depth="packed")
    assert unpack_grey(read_image(tmp_path / "a.bmp")) / 65535 == pytest.approx(LEVELS, abs=1e-5)
    with pytest.raises(FileError, match="must end in"):
        write_image(tmp_path / "a.jpg", LEVELS, depth="packed")


def test_damaged_files_give_one_message(tmp_path, capfd):
    path = tmp_path / "a.png"
    write_image(path, LEVELS)
    data = path.read_bytes()
    for size in (0, 8, 40, len(data) - 20):
        path.write_bytes(data[:size])
        with pytest.raises(FileError, match=r"a\.png"):
            read_image(path)
    assert capfd.readouterr().err == ""


def test_a_huge_picture_is_refused_from_its_header(tmp_path):
    path = tmp_path / "a.png"
    write_image(path, LEVELS)
    data = path.read_bytes()
    header = b"IHDR" + struct.pack(">II", 60000, 60000) + data[24:29]
    path.write_bytes(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])
    with pytest.raises(LimitError, match="limit"):
        read_image(path)
