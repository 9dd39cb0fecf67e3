"""The sound of a recorded template: a WAV file. A sinusoidal event keeps its tracks in one more chunk.

So every template is a sound that Blender can pack, unpack and play. The chunk, little-endian:
sample rate, hop, channels and number of tracks; each track's length; each track's first frame (all 32-bit
integers); each point's frequency (32-bit float); each point's complex amplitude in each channel.
"""

import struct
from pathlib import Path

import numpy as np

from ..audio.files import open_audio, write_audio
from ..errors import FileError, LimitError
from ..files import atomic_path, read_bytes
from .settings import MAX_ANALYSIS_SECONDS, MAX_BACKGROUND_SECONDS, MAX_TRANSIENT_SECONDS
from .tracks import Tracks, ranges

MAX_SOUND_BYTES = 2**29
_MAX_SECONDS = {
    "sines": MAX_ANALYSIS_SECONDS + 1,
    "transient": MAX_TRANSIENT_SECONDS,
    "background": MAX_BACKGROUND_SECONDS,
}
_SAMPLE_RATES = range(4000, 384_001)
_TRACKS_CHUNK = b"trks"
_HEADER = struct.Struct("<4i")


def write_template_sound(path: Path, samples: np.ndarray, rate: int, tracks: Tracks | None = None) -> None:
    with atomic_path(path) as partial:
        write_audio(partial, [samples], rate, channels=samples.shape[1])
        if tracks is None:
            return
        header = _HEADER.pack(tracks.sample_rate, tracks.hop, tracks.amplitude.shape[1], len(tracks.lengths))
        columns = (tracks.lengths, tracks.frame[tracks.firsts], tracks.hz, tracks.amplitude)
        types = ("<i4", "<i4", "<f4", "<c8")
        data = header + b"".join(c.astype(t).tobytes() for c, t in zip(columns, types, strict=True))
        with partial.open("r+b") as file:
            file.seek(0, 2)
            file.write(_TRACKS_CHUNK + struct.pack("<I", len(data)) + data)
            size = file.tell()
            file.seek(4)
            file.write(struct.pack("<I", size - 8))


def check_template_sound(path: str | Path, kind: str) -> None:
    """Refuse a file that cannot be the sound of this kind of template."""
    with open_audio(path) as file:
        if file.samplerate not in _SAMPLE_RATES or not file.frames:
            raise FileError("Its sound is empty or damaged.")
        if file.frames > _MAX_SECONDS[kind] * file.samplerate:
            raise LimitError(f"Its sound is longer than the limit of {_MAX_SECONDS[kind]:g} s.")
    if kind == "sines":
        read_tracks(path)


def read_tracks(path: str | Path) -> Tracks:
    data = read_bytes(path, max_bytes=MAX_SOUND_BYTES)
    position = 12
    while position + 8 <= len(data):
        name, size = struct.unpack_from("<4sI", data, position)
        if name == _TRACKS_CHUNK:
            try:
                return _decoded(data[position + 8 : position + 8 + size])
            except (ValueError, struct.error):
                raise FileError("Its sinusoidal tracks are damaged.") from None
        position += 8 + size + size % 2
    raise FileError("Its sound holds no sinusoidal tracks. Sinusoidal events come from an analysis.")


def _decoded(data: bytes) -> Tracks:
    sample_rate, hop, channels, count = _HEADER.unpack_from(data)
    if sample_rate not in _SAMPLE_RATES or not 8 <= hop <= 2**16 or channels not in (1, 2) or count < 1:
        raise ValueError
    lengths, starts = np.frombuffer(data, "<i4", 2 * count, _HEADER.size).astype(np.int64).reshape(2, -1)
    last_frame = _MAX_SECONDS["sines"] * sample_rate // hop
    if lengths.min() < 1 or starts.min() < 0 or (starts + lengths).max() > last_frame:
        raise ValueError
    points, offset = int(lengths.sum()), _HEADER.size + 8 * count
    hz = np.frombuffer(data, "<f4", points, offset)
    amplitude = np.frombuffer(data, "<c8", points * channels, offset + 4 * points).reshape(points, channels)
    if not ((hz >= 0) & (hz <= sample_rate)).all() or not (np.abs(amplitude.view("<f4")) < 1e6).all():
        raise ValueError
    return Tracks(sample_rate, hop, lengths, ranges(starts, lengths), hz.astype(float), amplitude)
