"""What one key plays, as a small SF2 in memory.

The portable engine reads no SF3 and takes its font whole with every call. So only the samples that are
played are unpacked, and each call is given no others.
"""

import io
import struct
from collections.abc import Callable, Sequence

import numpy as np
import soundfile

from ...errors import FileError
from .font import INSTRUMENT_GENERATOR, RECORDS, SAMPLE_GENERATOR, SoundFont, Zone
from .regions import Generator, Region

_GENERATORS = set(range(59)) - {Generator.KEY_RANGE, Generator.VELOCITY_RANGE}
_COMPRESSED = 0x10
_MONO = 1
_GUARD_FRAMES = 46


def unpack_sample(font: SoundFont, index: int) -> np.ndarray:
    """A sample as 16-bit integers."""
    sample = font.sample(index)
    is_compressed = sample.kind & _COMPRESSED
    width = 1 if is_compressed else 2
    span = font.sample_bytes[sample.start * width : sample.end * width]
    if not span or not sample.sample_rate:
        raise font.damaged(f"sample {index} is empty or lies outside the file")
    try:
        with font.path.open("rb") as file:
            file.seek(span.start)
            raw = file.read(len(span))
    except OSError as error:
        raise FileError(f"Cannot read '{font.path}': {error.strerror}.") from None
    if not is_compressed:
        return np.frombuffer(raw, dtype="<i2", count=len(raw) // 2)
    try:
        # Asked for integers, libsndfile wraps the overshoots of Vorbis round instead of clipping them.
        samples = soundfile.read(io.BytesIO(raw), dtype="float32", always_2d=True)[0][:, 0]
    except (soundfile.LibsndfileError, ValueError, MemoryError):
        raise font.damaged(f"sample {index} cannot be unpacked") from None
    return np.clip(np.rint(samples * 32768), -32768, 32767).astype("<i2")


def excerpt(font: SoundFont, regions: Sequence[Region], unpacked: Callable[[int], np.ndarray]) -> bytes:
    """An SF2 whose preset 0 plays `regions` on every key. `unpacked` gives a sample by its index."""
    headers, data = [], bytearray()
    for region in regions:
        sample, pcm = font.sample(region.sample_index), unpacked(region.sample_index)
        # An SF3 counts a loop from the start of its sample, and an SF2 from the start of all of them.
        origin = 0 if sample.kind & _COMPRESSED else sample.start
        start, end = len(data) // 2, len(data) // 2 + len(pcm)
        loop = [min(start + max(point - origin, 0), end) for point in (sample.loop_start, sample.loop_end)]
        places = (start, end, *(loop if loop[0] < loop[1] else (start, end)))
        headers.append((b"sample", *places, sample.sample_rate, sample.root_key, sample.cents, 0, _MONO))
        data += pcm.tobytes() + bytes(2 * _GUARD_FRAMES)
    count, no_modulators = len(regions), bytes(10)
    preset_bags, preset_generators = _bags([region.layer for region in regions], INSTRUMENT_GENERATOR)
    instrument_bags, instrument_generators = _bags([region.zone for region in regions], SAMPLE_GENERATOR)
    tables = [
        _table(b"phdr", [(b"excerpt", 0, 0, 0, 0, 0, 0), (b"EOP", 0, 0, count, 0, 0, 0)]),
        _table(b"pbag", preset_bags),
        _chunk(b"pmod", no_modulators),
        _table(b"pgen", preset_generators),
        _table(b"inst", [(b"region", index) for index in range(count + 1)]),
        _table(b"ibag", instrument_bags),
        _chunk(b"imod", no_modulators),
        _table(b"igen", instrument_generators),
        _table(b"shdr", [*headers, (b"EOS", *[0] * 9)]),
    ]
    return _chunk(
        b"RIFF",
        b"sfbk",
        _chunk(b"LIST", b"INFO", _chunk(b"ifil", struct.pack("<2H", 2, 1))),
        _chunk(b"LIST", b"sdta", _chunk(b"smpl", bytes(data))),
        _chunk(b"LIST", b"pdta", *tables),
    )


def _bags(zones: list[Zone], link: int) -> tuple[list[tuple], list[tuple]]:
    """The bag and generator records of `zones`. Each ends with `link`, to the item of its own number."""
    bags: list[tuple] = []
    generators: list[tuple] = []
    for index, zone in enumerate(zones):
        bags.append((len(generators), 0))
        generators += [(number, zone[number] & 0xFFFF) for number in zone.keys() & _GENERATORS - {link}]
        generators.append((link, index))
    return [*bags, (len(generators), 0)], [*generators, (0, 0)]


def _table(name: bytes, records: list[tuple]) -> bytes:
    return _chunk(name, *(RECORDS[name].pack(*record) for record in records))


def _chunk(name: bytes, *parts: bytes) -> bytes:
    return b"".join([name, struct.pack("<I", sum(map(len, parts))), *parts])
