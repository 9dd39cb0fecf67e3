"""Writes 32-bit float WAV files.

libsndfile would put the time of day in each, so that one sound made two different files, and is slower.
"""

import os
import struct
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ..errors import LimitError

_HEADER = struct.Struct("<4sI4s 4sIHHIIHHH 4sII 4sI")
_FLOAT_FORMAT = 3
_MAX_DATA_BYTES = 2**32 - 2**16


def write_wave(path: Path, blocks: Iterable[np.ndarray], sample_rate: int, channels: int) -> int:
    """Returns the number of frames."""
    frame_bytes, data_bytes = 4 * channels, 0
    with path.open("wb") as file:
        file.seek(_HEADER.size)
        for block in blocks:
            data_bytes += file.write(np.ascontiguousarray(block, dtype="<f4").ravel().data)
            if data_bytes > _MAX_DATA_BYTES:
                raise LimitError("The sound would pass the 4 GB that a WAV file can hold.")
        frames = data_bytes // frame_bytes
        layout = (_FLOAT_FORMAT, channels, sample_rate, sample_rate * frame_bytes, frame_bytes, 32, 0)
        riff = (b"RIFF", _HEADER.size - 8 + data_bytes, b"WAVE")
        file.seek(0)
        file.write(_HEADER.pack(*riff, b"fmt ", 18, *layout, b"fact", 4, frames, b"data", data_bytes))
        file.flush()
        os.fsync(file.fileno())
    return frames
