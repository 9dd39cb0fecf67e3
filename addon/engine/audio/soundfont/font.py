"""Reads the tables of a SoundFont (SoundFont Technical Specification 2.04), but no samples. No numpy."""

import struct
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import BinaryIO, NamedTuple

from ...errors import CuesmithError, FileError, LimitError
from ...files import require_file
from ...suggest import did_you_mean
from ..catalog import bank_and_program, instrument_label
from ..general_midi import DRUM_BANK

MAX_TABLE_BYTES = 64 * 2**20
INSTRUMENT_GENERATOR = 41
SAMPLE_GENERATOR = 53
RECORDS = {
    b"phdr": struct.Struct("<20s3H3I"),
    b"pbag": struct.Struct("<2H"),
    b"pgen": struct.Struct("<2H"),
    b"inst": struct.Struct("<20sH"),
    b"ibag": struct.Struct("<2H"),
    b"igen": struct.Struct("<2H"),
    b"shdr": struct.Struct("<20s5IBb2H"),
}
_MAX_CHUNKS = 64

Zone = dict[int, int]
"""Amounts by generator number, as unsigned 16-bit values."""


class Preset(NamedTuple):
    name: str
    bank: int
    program: int
    bags: range


class Sample(NamedTuple):
    name: bytes
    start: int
    end: int
    loop_start: int
    loop_end: int
    sample_rate: int
    root_key: int
    cents: int
    link: int
    kind: int


class SoundFont:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.sample_bytes = range(0)
        """Where the samples lie in the file."""
        self._tables: dict[bytes, bytes] = {}
        try:
            with path.open("rb") as file:
                self._read_chunks(file)
        except OSError as error:
            raise FileError(f"Cannot read '{path}': {error.strerror}.") from None
        self.presets = sorted(
            (
                Preset(_text(this[0]), this[2], this[1], range(this[3], following[3]))
                for this, following in pairwise(RECORDS[b"phdr"].iter_unpack(self._tables[b"phdr"]))
            ),
            key=lambda preset: (preset.bank, preset.program),
        )
        if not self.presets:
            raise self.damaged("it has no presets")

    def damaged(self, reason: str) -> FileError:
        return FileError(f"The SoundFont '{self.path}' is damaged: {reason}.")

    def preset_for(self, instrument: str) -> Preset:
        """The preset that an `sf:`, `gm:` or built-in name means."""
        numbers = bank_and_program(instrument)
        if numbers is None:
            name = instrument.removeprefix("sf:")
            for preset in self.presets:
                if preset.name.casefold().split() == name.casefold().split():
                    return preset
            hint = did_you_mean(name, (preset.name for preset in self.presets))
            raise CuesmithError(f"The SoundFont '{self.path.name}' has no preset '{name}'.{hint}")
        bank, program = numbers
        by_numbers = {(preset.bank, preset.program): preset for preset in self.presets}
        # As on any General MIDI player, a variation that the font lacks falls back on the plain sound.
        found = by_numbers.get(numbers) or by_numbers.get((bank, 0) if bank == DRUM_BANK else (0, program))
        if found is None:
            raise CuesmithError(
                f"The SoundFont '{self.path.name}' has no preset for '{instrument}' "
                f"({instrument_label(instrument)}). Choose another instrument or a General MIDI font."
            )
        return found

    def preset_zones(self, preset: Preset) -> list[Zone]:
        """The zones that name an instrument, each with the preset's global zone worked in."""
        return self._zones(preset.bags, b"pbag", b"pgen", INSTRUMENT_GENERATOR)

    def instrument_zones(self, index: int) -> list[Zone]:
        """The zones that name a sample, each with the instrument's global zone worked in."""
        bags = range(self._record(b"inst", index)[1], self._record(b"inst", index + 1)[1])
        return self._zones(bags, b"ibag", b"igen", SAMPLE_GENERATOR)

    def sample(self, index: int) -> Sample:
        return Sample(*self._record(b"shdr", index))

    def _zones(
        self, bags: range, bag_table: bytes, generator_table: bytes, last_generator: int
    ) -> list[Zone]:
        zones = []
        for bag in bags:
            generators = range(self._record(bag_table, bag)[0], self._record(bag_table, bag + 1)[0])
            zones.append(dict(self._record(generator_table, index) for index in generators))
        shared = zones[0] if zones and last_generator not in zones[0] else {}
        return [shared | zone for zone in zones if last_generator in zone]

    def _record(self, table: bytes, index: int) -> tuple:
        layout = RECORDS[table]
        if (index + 1) * layout.size > len(self._tables[table]):
            raise self.damaged(f"it points past the end of its {table.decode()} table")
        return layout.unpack_from(self._tables[table], index * layout.size)

    def _read_chunks(self, file: BinaryIO) -> None:
        header = file.read(12)
        if header[:4] != b"RIFF" or header[8:] != b"sfbk":
            raise FileError(f"'{self.path}' is not an SF2 or SF3 SoundFont.")
        for name, span in self._chunks(file, range(12, self.path.stat().st_size)):
            for inner_name, inner in self._chunks(file, span[4:]) if name == b"LIST" else ():
                if inner_name == b"smpl":
                    self.sample_bytes = inner
                elif inner_name in RECORDS:
                    if len(inner) > MAX_TABLE_BYTES:
                        raise LimitError(f"'{self.path}' has a table over the limit of 64 MB.")
                    self._tables[inner_name] = file.read(len(inner))
            if len(self._tables) == len(RECORDS):
                break
        for name, layout in RECORDS.items():
            if not self._tables.get(name) or len(self._tables[name]) % layout.size:
                raise self.damaged(f"its {name.decode()} table is missing or incomplete")

    def _chunks(self, file: BinaryIO, span: range) -> Iterator[tuple[bytes, range]]:
        """Each chunk's name and place, with `file` at its first byte."""
        position = span.start
        for _ in range(_MAX_CHUNKS):
            file.seek(position)
            # RIFF pads a chunk of odd length with a zero, but SF3 writers leave it out.
            position += file.read(1) == b"\0"
            if position + 8 > span.stop:
                return
            file.seek(position)
            name, size = struct.unpack("<4sI", file.read(8))
            position += 8 + size
            if position > span.stop:
                raise self.damaged("it is cut short")
            yield name, range(position - size, position)


def _text(field: bytes) -> str:
    return field.partition(b"\0")[0].decode("latin-1").strip()


def read_font(path: str | Path) -> SoundFont:
    """The font at `path`, read again only when the file has changed."""
    try:
        path = require_file(path)
    except FileError as error:
        raise FileError(f"The SoundFont is missing: {error}") from None
    status = path.stat()
    return _read_font(path, status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=8)
def _read_font(path: Path, size_bytes: int, modified_ns: int) -> SoundFont:
    return SoundFont(path)
