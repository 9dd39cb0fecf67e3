"""Gives a WAV file its timecode (EBU Tech 3285), so that a DAW can put it in its place."""

import struct
from pathlib import Path

from ..errors import FileError

# Description, originator, its reference, date and time; samples since midnight; version; what may stay zero.
_BEXT = struct.Struct("<256s32s50xQH254x")


def stamp_start(path: str | Path, start_samples: int, description: str) -> None:
    """Add the stamp in place. The header counts it last, so the file is valid at every moment."""
    chunk = _BEXT.pack(description.encode("ascii", "replace"), b"Cuesmith", start_samples, 1)
    try:
        with Path(path).open("r+b") as file:
            file.seek(0, 2)
            file.write(b"bext" + struct.pack("<I", len(chunk)) + chunk)
            riff_bytes = file.tell() - 8
            file.seek(4)
            file.write(struct.pack("<I", riff_bytes))
    except OSError as error:
        raise FileError(f"Cannot write '{path}': {error.strerror}.") from None
