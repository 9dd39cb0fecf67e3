"""OpenCV turns every video into RGB by BT.601. This finds a file's own matrix, and makes up for it."""

import re
from pathlib import Path

import numpy as np

from .containers import read_header
from .h264 import matrix_of_parameter_set

_BT601 = (0.299, 0.114)
_RED_AND_BLUE_BY_NUMBER = {1: (0.2126, 0.0722), 7: (0.212, 0.087), 9: (0.2627, 0.0593)}
"""Their shares of the luma in BT.709, SMPTE 240M and BT.2020, by the numbers of ITU-T H.273."""
_QUICKTIME_COLOUR = re.compile(rb"colrncl[cx].{5}(.)", re.DOTALL)
_MATROSKA_COLOUR = re.compile(rb"\x55\xb0.{1,64}?\x55\xb1\x81(.)", re.DOTALL)
# In the codec's record, as MP4 and Matroska hold it, or after a start code.
_PARAMETER_SET = re.compile(rb"(?:\x01.{3}\xff\xe1..|\0\0\x01)[\x27\x47\x67](.{4,512})", re.DOTALL)


def _matrix_number(header: bytes) -> int | None:
    # As in FFmpeg, the stream's own word goes before the container's.
    if (found := _PARAMETER_SET.search(header)) and (number := matrix_of_parameter_set(found[1])):
        return number
    found = _QUICKTIME_COLOUR.search(header) or _MATROSKA_COLOUR.search(header)
    return found[1][0] if found else None


def _to_luma_and_chroma(red: float, blue: float) -> np.ndarray:
    luma = np.array([blue, 1 - red - blue, red])
    return np.array([luma, ([1, 0, 0] - luma) / (1 - blue), ([0, 0, 1] - luma) / (1 - red)])


def colour_correction(path: Path) -> np.ndarray | None:
    """The matrix from OpenCV's blue, green and red to the video's own. None where they are the same."""
    shares = _RED_AND_BLUE_BY_NUMBER.get(_matrix_number(read_header(path)) or 0)
    if shares is None:
        return None
    return np.linalg.solve(_to_luma_and_chroma(*shares), _to_luma_and_chroma(*_BT601))
