"""Tells a video that was cut short from one whose picture merely ends before its sound."""

import os
from pathlib import Path
from typing import BinaryIO

_MAX_BOXES = 100_000
_MATROSKA_SEGMENT = b"\x18\x53\x80\x67"


def _end_of_boxes(file: BinaryIO) -> int:
    """MP4 and QuickTime files are a row of boxes, each of which starts with its size."""
    end = 0
    for _ in range(_MAX_BOXES):
        file.seek(end)
        head = file.read(16)
        size = int.from_bytes(head[:4])
        size = int.from_bytes(head[8:]) if size == 1 else size
        if not 8 <= size < 2**48 or not head[4:8].isalnum():
            break
        end += size
    return end


def _end_of_segment(head: bytes) -> int:
    start = head.find(_MATROSKA_SEGMENT) + len(_MATROSKA_SEGMENT)
    length = 9 - int.from_bytes(head[start : start + 1]).bit_length()
    unknown = 2 ** (7 * length) - 1
    size = int.from_bytes(head[start : start + length]) & unknown
    return 0 if size == unknown else start + length + size


def is_cut_short(path: Path) -> bool:
    """Whether an MP4, QuickTime, Matroska, WebM or AVI file is smaller than it says it is."""
    with path.open("rb") as file:
        head = file.read(128)
        if head.startswith(b"RIFF"):
            promised = 8 + int.from_bytes(head[4:8], "little")
        else:
            promised = _end_of_segment(head) if _MATROSKA_SEGMENT in head else _end_of_boxes(file)
        return promised > file.seek(0, os.SEEK_END)
