"""One preset, cut down to the keys in use, as a small SF2 in memory.

The portable engine reads no SF3 and takes its font whole with every call. Only the samples that are
played are unpacked, once each.
"""

import io
import struct
from collections.abc import Collection

import numpy as np
import soundfile

from ...errors import FileError
from .font import INSTRUMENT_GENERATOR, RECORDS, SAMPLE_GENERATOR, Preset, SoundFont, Zone

_RELEASE, _KEY_RANGE, _VELOCITY_RANGE, _ATTENUATION = 38, 43, 44, 48
_GENERATORS = range(59)
_WHOLE_RANGE = 127 << 8
_SHORTEST_TIMECENTS = -12000
_CENTIBELS_A_DECIBEL = 25
"""Players follow the E-mu hardware, which applies only 0.4 of the attenuation that a font states."""
_COMPRESSED = 0x10
_MONO = 1
_GUARD_FRAMES = 46


class Excerpt:
    def __init__(self, font: SoundFont, preset: Preset, strikes: Collection[tuple[int, int]]) -> None:
        """`strikes` are the (key, velocity) pairs that will be played."""
        self._layers: list[tuple[Zone, list[Zone]]] = []
        for layer in font.preset_zones(preset):
            reaching = [strike for strike in strikes if _covers(layer, *strike)]
            zones = font.instrument_zones(layer[INSTRUMENT_GENERATOR]) if reaching else []
            zones = [zone for zone in zones if any(_covers(zone, *strike) for strike in reaching)]
            if zones:
                self._layers.append((layer, zones))
        used = sorted({zone[SAMPLE_GENERATOR] for _, zones in self._layers for zone in zones})
        self._sample_numbers = {old: new for new, old in enumerate(used)}
        self._sample_headers, self._sample_data = _unpack_samples(font, used)

    @property
    def is_silent(self) -> bool:
        return not self._layers

    @property
    def release_seconds(self) -> float:
        """The longest that a note takes to die away after its end."""
        timecents = max(
            _signed(zone.get(_RELEASE, _SHORTEST_TIMECENTS)) + _signed(layer.get(_RELEASE, 0))
            for layer, zones in self._layers
            for zone in zones
        )
        return 2 ** (timecents / 1200)

    def to_bytes(self, boost_db: int) -> bytes:
        """An SF2 whose preset 0 is this one, `boost_db` louder."""
        layers, zones, instruments = [], [], []
        for layer, own_zones in self._layers:
            attenuation = _signed(layer.get(_ATTENUATION, 0)) - boost_db * _CENTIBELS_A_DECIBEL
            layers.append(
                layer | {INSTRUMENT_GENERATOR: len(instruments), _ATTENUATION: attenuation & 0xFFFF}
            )
            instruments.append((b"layer", len(zones)))
            zones += [
                zone | {SAMPLE_GENERATOR: self._sample_numbers[zone[SAMPLE_GENERATOR]]} for zone in own_zones
            ]
        no_modulators = bytes(10)
        preset_bags, preset_generators = _bags_and_generators(layers, INSTRUMENT_GENERATOR)
        instrument_bags, instrument_generators = _bags_and_generators(zones, SAMPLE_GENERATOR)
        tables = [
            _table(b"phdr", [(b"excerpt", 0, 0, 0, 0, 0, 0), (b"EOP", 0, 0, len(layers), 0, 0, 0)]),
            _table(b"pbag", preset_bags),
            _chunk(b"pmod", no_modulators),
            _table(b"pgen", preset_generators),
            _table(b"inst", [*instruments, (b"EOI", len(zones))]),
            _table(b"ibag", instrument_bags),
            _chunk(b"imod", no_modulators),
            _table(b"igen", instrument_generators),
            _table(b"shdr", [*self._sample_headers, (b"EOS", *[0] * 9)]),
        ]
        return _chunk(
            b"RIFF",
            b"sfbk",
            _chunk(b"LIST", b"INFO", _chunk(b"ifil", struct.pack("<2H", 2, 1))),
            _chunk(b"LIST", b"sdta", _chunk(b"smpl", self._sample_data)),
            _chunk(b"LIST", b"pdta", *tables),
        )


def _signed(amount: int) -> int:
    return amount - 2**16 if amount >= 2**15 else amount


def _covers(zone: Zone, key: int, velocity: int) -> bool:
    keys, velocities = zone.get(_KEY_RANGE, _WHOLE_RANGE), zone.get(_VELOCITY_RANGE, _WHOLE_RANGE)
    return keys & 255 <= key <= keys >> 8 and velocities & 255 <= velocity <= velocities >> 8


def _unpack_samples(font: SoundFont, indices: list[int]) -> tuple[list[tuple], bytes]:
    headers, data = [], bytearray()
    for index in indices:
        sample = font.sample(index)
        # An SF3 gives the place in bytes and the loop from the sample's start. An SF2 gives all in frames.
        is_compressed = sample.kind & _COMPRESSED
        width, loop_origin = (1, 0) if is_compressed else (2, sample.start)
        span = font.sample_bytes[sample.start * width : sample.end * width]
        if not span or not sample.sample_rate:
            raise font.damaged(f"sample {index} is empty or lies outside the file")
        raw = _read(font, span)
        pcm = _decode(font, index, raw) if is_compressed else raw[: len(raw) // 2 * 2]
        start, frames = len(data) // 2, len(pcm) // 2
        loop = [
            start + min(max(point - loop_origin, 0), frames) for point in (sample.loop_start, sample.loop_end)
        ]
        if loop[0] >= loop[1]:
            loop = [start, start + frames]
        headers.append(
            (
                b"sample",
                start,
                start + frames,
                *loop,
                sample.sample_rate,
                sample.root_key,
                sample.cents,
                0,
                _MONO,
            )
        )
        data += pcm + bytes(2 * _GUARD_FRAMES)
    return headers, bytes(data)


def _read(font: SoundFont, span: range) -> bytes:
    try:
        with font.path.open("rb") as file:
            file.seek(span.start)
            return file.read(len(span))
    except OSError as error:
        raise FileError(f"Cannot read '{font.path}': {error.strerror}.") from None


def _decode(font: SoundFont, index: int, ogg: bytes) -> bytes:
    try:
        # Asked for integers, libsndfile wraps the overshoots of Vorbis round instead of clipping them.
        samples = soundfile.read(io.BytesIO(ogg), dtype="float32", always_2d=True)[0][:, 0]
    except (soundfile.LibsndfileError, ValueError, MemoryError):
        raise font.damaged(f"sample {index} cannot be unpacked") from None
    return np.clip(np.rint(samples * 32768), -32768, 32767).astype("<i2").tobytes()


def _bags_and_generators(zones: list[Zone], last_generator: int) -> tuple[list[tuple], list[tuple]]:
    bags: list[tuple] = []
    generators: list[tuple] = []
    for zone in zones:
        bags.append((len(generators), 0))
        known = [(number, amount) for number, amount in zone.items() if number in _GENERATORS]
        generators += sorted(known, key=lambda generator: generator[0] == last_generator)
    return [*bags, (len(generators), 0)], [*generators, (0, 0)]


def _table(name: bytes, records: list[tuple]) -> bytes:
    return _chunk(name, *(RECORDS[name].pack(*record) for record in records))


def _chunk(name: bytes, *parts: bytes) -> bytes:
    return b"".join([name, struct.pack("<I", sum(map(len, parts))), *parts])
