"""Writes small SoundFonts from the specification, with samples whose sound is known."""

import io
import struct

import numpy as np
import soundfile

RATE = 48000
PAN, RELEASE, KEY_RANGE, VELOCITY_RANGE, COARSE_TUNE, LOOP_MODE, EXCLUSIVE_CLASS = 17, 38, 43, 44, 51, 54, 57
SINE = 0.5 * np.sin(2 * np.pi * 440 * np.arange(RATE // 2) / RATE)
# It starts with 5 ms of silence, as recorded samples often do.
BURST = np.pad(0.5 * np.cos(2 * np.pi * 3000 * np.arange(2400) / RATE) * np.linspace(1, 0, 2400), (240, 0))
_SAMPLES = (SINE, BURST)
_LOOP = (2400, 21600)
_ROOT_KEY = 69
# Name, bank, program, and zones of (sample, generators).
PRESETS = (
    ("Pure Tone", 0, 0, [(0, {LOOP_MODE: 1, RELEASE: -1200})]),
    ("Tick", 0, 1, [(1, {})]),
    (
        "Layered",
        0,
        2,
        [
            (0, {VELOCITY_RANGE: 63 << 8, LOOP_MODE: 1}),
            (0, {VELOCITY_RANGE: 127 << 8 | 64, LOOP_MODE: 1, COARSE_TUNE: 12}),
        ],
    ),
    ("Two Tails", 0, 3, [(0, {LOOP_MODE: 1, PAN: -500}), (0, {LOOP_MODE: 1, PAN: 500, RELEASE: 1200})]),
    (
        "Kit",
        128,
        0,
        [
            (0, {KEY_RANGE: 46 << 8 | 46, LOOP_MODE: 1, EXCLUSIVE_CLASS: 1}),
            (1, {KEY_RANGE: 42 << 8 | 42, EXCLUSIVE_CLASS: 1, COARSE_TUNE: 27}),
        ],
    ),
)


def _chunk(name, data):
    return name + struct.pack("<I", len(data)) + data + bytes(len(data) % 2)


def _sample_chunks(compressed):
    data = headers = b""
    for samples in _SAMPLES:
        loop = _LOOP if samples is SINE else (8, len(samples) - 8)
        if compressed:
            ogg = io.BytesIO()
            soundfile.write(ogg, samples, RATE, format="OGG", compression_level=0.0)
            places = (len(data), len(data) + len(ogg.getvalue()), *loop)
            data += ogg.getvalue() + bytes(len(ogg.getvalue()) % 2)
        else:
            places = tuple(len(data) // 2 + place for place in (0, len(samples), *loop))
            data += np.rint(samples * 32767).astype("<i2").tobytes() + bytes(92)
        headers += struct.pack("<20s5IBbHH", b"s", *places, RATE, _ROOT_KEY, 0, 0, 17 if compressed else 1)
    return data, headers + struct.pack("<46s", b"EOS")


def write_font(path, presets=PRESETS):
    """An SF2, or an SF3 if the name says so."""
    compressed = path.suffix == ".sf3"
    tables = dict.fromkeys((b"phdr", b"pbag", b"pmod", b"pgen", b"inst", b"ibag", b"imod", b"igen"), b"")
    for index, (name, bank, program, zones) in enumerate([*presets, ("EOP", 0, 0, [(0, {})])]):
        tables[b"phdr"] += struct.pack("<20s3H12x", name.encode(), program, bank, index)
        tables[b"pbag"] += struct.pack("<2H", index, 0)
        tables[b"pgen"] += struct.pack("<2H", 41, index)
        tables[b"inst"] += struct.pack("<20sH", name.encode(), len(tables[b"ibag"]) // 4)
        for sample, generators in zones:
            tables[b"ibag"] += struct.pack("<2H", len(tables[b"igen"]) // 4, 0)
            for number, amount in [*generators.items(), (53, sample)]:
                tables[b"igen"] += struct.pack("<Hh", number, amount)
    tables[b"pmod"] = tables[b"imod"] = bytes(10)
    data, tables[b"shdr"] = _sample_chunks(compressed)
    lists = (
        b"INFO"
        + _chunk(b"ifil", struct.pack("<2H", 3 if compressed else 2, 1))
        + _chunk(b"INAM", b"Test\0\0"),
        b"sdta" + _chunk(b"smpl", data),
        b"pdta" + b"".join(_chunk(*table) for table in tables.items()),
    )
    path.write_bytes(_chunk(b"RIFF", b"sfbk" + b"".join(_chunk(b"LIST", part) for part in lists)))
    return path
