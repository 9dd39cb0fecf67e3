"""What OpenCV does not tell of a video's container: whether it is whole, and where its header is."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

_MAX_BOXES = 100_000
_MAX_INDEX_BYTES = 2**23
_HEADER_BYTES = 2**16
_MATROSKA_SEGMENT = b"\x18\x53\x80\x67"
_MATROSKA_CLUSTER = b"\x1f\x43\xb6\x75"


def _boxes(file: BinaryIO) -> Iterator[tuple[bytes, int, int]]:
    """MP4 and QuickTime files are a row of boxes. The kind, start and end of each."""
    end = 0
    for _ in range(_MAX_BOXES):
        file.seek(end)
        head = file.read(16)
        size = int.from_bytes(head[:4])
        size = int.from_bytes(head[8:]) if size == 1 else size
        if not 8 <= size < 2**40 or not head[4:8].isalnum():
            break
        yield head[4:8], end, end + size
        end += size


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
        elif _MATROSKA_SEGMENT in head:
            promised = _end_of_segment(head)
        else:
            promised = max((end for _, _, end in _boxes(file)), default=0)
        return promised > file.seek(0, os.SEEK_END)


def read_header(path: Path) -> bytes:
    """The bytes that describe a file's video: the sample description of an MP4, or else the file's start."""
    with path.open("rb") as file:
        for kind, start, end in _boxes(file):
            if kind == b"moov":
                file.seek(start)
                index = file.read(min(end - start, _MAX_INDEX_BYTES))
                at = index.find(b"stsd", max(index.find(b"vmhd"), 0))
                return index[at : at + int.from_bytes(index[at - 4 : at])] if at > 0 else b""
        file.seek(0)
        head = file.read(_HEADER_BYTES)
        return head.partition(_MATROSKA_CLUSTER)[0]
