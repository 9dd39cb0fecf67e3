"""Still images. Pixels are (height, width, channels), top row first: grey, or blue, green, red and alpha."""

from pathlib import Path

import numpy as np

from ..errors import CuesmithError, FileError, LimitError
from ..files import atomic_path, read_bytes, require_file
from ..quiet import STANDARD_ERROR, silenced
from .opencv import MAX_IMAGE_PIXELS, cv2
from .packing import pack_grey

_MAX_FILE_BYTES = 2**30
_MARKS = (b"\x89PNG", b"\xff\xd8\xff", b"BM", b"II*\0", b"MM\0*", b"v/1\x01", b"#?", b"\0\0\0\x0cjP")
_SUFFIXES_BY_DEPTH = {
    "8": (".png", ".bmp", ".tif", ".tiff"),
    "16": (".png", ".tif", ".tiff"),
    "packed": (".png", ".bmp", ".tif", ".tiff"),
    "float": (".tif", ".tiff", ".exr"),
}


def is_image(path: str | Path) -> bool:
    """Whether the file starts like a still image, whatever its name."""
    try:
        with require_file(path).open("rb") as file:
            head = file.read(12)
    except OSError as error:
        raise FileError(f"Cannot read '{path}': {error.strerror}.") from None
    return head.startswith(_MARKS) or head[8:] == b"WEBP" or (head[:1] == b"P" and head[2:3].isspace())


def read_image(path: str | Path) -> np.ndarray:
    """The pixels as the file stores them: 8-bit, 16-bit or float."""
    data = np.frombuffer(read_bytes(path, max_bytes=_MAX_FILE_BYTES), np.uint8)
    try:
        with silenced(STANDARD_ERROR):  # libpng and libjpeg print their complaints themselves
            pixels = cv2.imdecode(data, cv2.IMREAD_UNCHANGED)
    except cv2.error as error:
        if "CV_IO_MAX_IMAGE" in str(error):
            raise LimitError(f"'{path}' is larger than the limit of {MAX_IMAGE_PIXELS:,} pixels.") from None
        pixels = None
    if pixels is None:
        raise FileError(f"Cannot read '{path}' as an image: it is damaged, or in an unknown format.")
    pixels = np.atleast_3d(pixels)
    if pixels.shape[2] == 2:
        pixels = pixels[..., [0, 0, 0, 1]]
    if pixels.dtype not in (np.uint8, np.uint16):
        pixels = np.nan_to_num(to_float(pixels), posinf=1, neginf=0)
    return pixels


def to_float(pixels: np.ndarray) -> np.ndarray:
    """A float32 copy in which white is 1."""
    if pixels.dtype.kind == "f":
        return pixels.astype(np.float32)
    return np.divide(pixels, np.iinfo(pixels.dtype).max, dtype=np.float32)


def check_image_name(path: str | Path, depth: str) -> None:
    """Refuse a kind of file that cannot hold the depth."""
    if depth not in _SUFFIXES_BY_DEPTH:
        raise CuesmithError(f"The depth is one of {', '.join(_SUFFIXES_BY_DEPTH)}, not '{depth}'.")
    if Path(path).suffix.lower() not in (suffixes := _SUFFIXES_BY_DEPTH[depth]):
        raise FileError(f"Cannot write '{path}': the name must end in {', '.join(suffixes)}.")


def write_image(path: str | Path, levels: np.ndarray, *, depth: str = "8") -> None:
    """Write levels from 0 to 1, atomically. `depth` is "8", "16", "float", or for grey "packed"."""
    check_image_name(path, depth)
    suffix = Path(path).suffix.lower()
    options = []
    if depth == "float":
        pixels = levels.astype(np.float32)
        # By default OpenCV stores float colour in a TIFF with a loss.
        options = [] if suffix == ".exr" else [cv2.IMWRITE_TIFF_COMPRESSION, 1]
    else:
        kind = np.uint8 if depth == "8" else np.uint16
        pixels = np.rint(np.clip(levels, 0, 1) * np.iinfo(kind).max).astype(kind)
    data = cv2.imencode(suffix, pack_grey(pixels) if depth == "packed" else pixels, options)[1]
    with atomic_path(path) as partial:
        partial.write_bytes(data.tobytes())
