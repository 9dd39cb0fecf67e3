"""Splits a Standard MIDI File into timed messages.

mido refuses running status after SysEx, unknown chunks and out-of-range meta events, all of which real
files have and players accept.
"""

import struct
from typing import NamedTuple

from ..errors import FileError, LimitError

MAX_MIDI_BYTES = 16 * 2**20
MAX_MESSAGES = 1_000_000
META = 0xFF
SYSEX = 0xF0
END_OF_TRACK = 0x2F
_SYSEX_ESCAPE = 0xF7
# RIFF (.rmi) and MacBinary wrappers put their own header first.
_MAX_WRAPPER_BYTES = 1024
_SYSTEM_DATA_BYTES = {0xF1: 1, 0xF2: 2, 0xF3: 1}


class Message(NamedTuple):
    tick: int
    track: int
    status: int
    data: bytes
    """Of a meta event, its type and then its contents."""


class MidiBytes(NamedTuple):
    file_type: int
    division: int
    """Ticks a beat or, if negative, the two bytes of an SMPTE division."""
    tracks: list[list[Message]]


def split_midi(data: bytes, source: str) -> MidiBytes:
    """The messages of each track. `source` names the file in errors."""
    start = data.find(b"MThd", 0, _MAX_WRAPPER_BYTES)
    if start < 0:
        raise FileError(f"{source} is not a MIDI file.")
    if len(data) < start + 14:
        raise FileError(f"{source} is cut short in its header.")
    header_bytes, file_type, track_count, division = struct.unpack_from(">IHHh", data, start + 4)
    if header_bytes < 6 or file_type > 2 or not (division > 0 or division & 0xFF):
        raise FileError(f"{source} is damaged: its header is not that of a MIDI file of type 0, 1 or 2.")
    tracks: list[list[Message]] = []
    room = MAX_MESSAGES
    offset = start + 8 + header_bytes
    while len(tracks) < track_count:
        end = offset + 8 + int.from_bytes(data[offset + 4 : offset + 8])
        if end > len(data):
            raise FileError(f"{source} is cut short in track {len(tracks) + 1} of {track_count}.")
        if data.startswith(b"MTrk", offset):
            track = _Track(data[offset + 8 : end])
            try:
                tracks.append(track.messages(len(tracks), room))
            except (IndexError, ValueError):
                place = f"track {len(tracks) + 1}, at byte {offset + 8 + track.offset}"
                raise FileError(f"{source} is damaged in {place}.") from None
            room -= len(tracks[-1])
            if room < 0:
                raise LimitError(f"{source} has more than the limit of {MAX_MESSAGES:,} messages.")
        offset = end
    return MidiBytes(file_type, division, tracks)


class _Track:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.offset = 0

    def messages(self, track: int, room: int) -> list[Message]:
        """The track's messages, stopping one past `room`."""
        messages: list[Message] = []
        tick = running_status = 0
        while self.offset < len(self.data) and len(messages) <= room:
            tick += self._variable_number()
            status = self.data[self.offset]
            if status & 0x80:
                self.offset += 1
            elif running_status:
                status = running_status
            else:
                raise ValueError("data with no status before it")
            if status < SYSEX:
                running_status = status
                data = self._take(1 if 0xC0 <= status < 0xE0 else 2)
                if not data.isascii():
                    data = bytes(min(value, 127) for value in data)
            elif status == META:
                data = self._take(1) + self._take(self._variable_number())
            elif status in (SYSEX, _SYSEX_ESCAPE):
                data = self._take(self._variable_number())
            else:
                data = self._take(_SYSTEM_DATA_BYTES.get(status, 0))
            messages.append(Message(tick, track, status, data))
            if status == META and data[0] == END_OF_TRACK:
                break
        return messages

    def _take(self, count: int) -> bytes:
        data = self.data[self.offset : self.offset + count]
        if len(data) < count:
            raise IndexError("a message runs past the end of its track")
        self.offset += count
        return data

    def _variable_number(self) -> int:
        number = 0
        for _ in range(4):
            byte = self.data[self.offset]
            self.offset += 1
            number = number << 7 | byte & 0x7F
            if byte < 0x80:
                return number
        raise ValueError("a number longer than four bytes")
