"""Three facts about a strip's timing that Blender stores but does not show to Python.

They are the number of source frames, whether the clip keeps its own frame rate, and the source
frame of each retiming key. Each is read from the structure behind `as_pointer()`, never written,
and believed only when the neighbouring fields equal what Python does show.
"""

import ctypes
import struct
from functools import lru_cache
from typing import NamedTuple

from ..engine.errors import CuesmithError
from .compat import Strip

# After the 64-byte name come flags, type, length and start. Only pointers come before it.
_HEAD_BYTES = 160
_NAME_BYTES = 64
_AFTER_NAME = struct.Struct("i4xif")
_KEEPS_OWN_RATE = 1 << 17
# A key holds its position and flags, then its share of the source, which some versions pad.
_KEY = struct.Struct("diff")
_STARTS_TRANSITION = 1

_Head = ctypes.c_char * _HEAD_BYTES
_fields_offset = 0


class RetimingKey(NamedTuple):
    position: float
    """From the start of the content, in frames at the clip's own rate."""
    share: float
    """How much of the source has played, from 0 to 1."""
    starts_transition: bool


def length_and_own_rate(strip: Strip, content_start: float) -> tuple[int, bool] | None:
    """The source frames between the strip's hold offsets, and whether they play at the clip's own rate."""
    global _fields_offset
    head = _Head.from_address(strip.as_pointer())
    if not _fields_offset:
        name_offset = head.raw.find(strip.name.encode() + b"\0") - len("SQ")
        if name_offset < 0 or head[name_offset : name_offset + 2] != b"SQ":
            return None
        _fields_offset = name_offset + _NAME_BYTES
    flags, length, start = _AFTER_NAME.unpack_from(head, _fields_offset)
    return (length, bool(flags & _KEEPS_OWN_RATE)) if start == content_start else None


def retiming_keys(strip: Strip) -> tuple[RetimingKey, ...]:
    """The keys of a retimed strip, in time order."""
    keys = _parse_keys(tuple(ctypes.string_at(key.as_pointer(), _KEY.size) for key in strip.retiming_keys))
    if not keys:
        raise CuesmithError(
            f"The retiming of strip '{strip.name}' cannot be read in this version of Blender."
        )
    return keys


@lru_cache(maxsize=256)
def _parse_keys(stored: tuple[bytes, ...]) -> tuple[RetimingKey, ...]:
    rows = [_KEY.unpack(key) for key in stored]
    for column in (2, 3):
        shares = [row[column] for row in rows]
        if shares[0] == 0 and abs(shares[-1] - 1) < 1e-3:
            return tuple(RetimingKey(row[0], row[column], bool(row[1] & _STARTS_TRANSITION)) for row in rows)
    return ()
