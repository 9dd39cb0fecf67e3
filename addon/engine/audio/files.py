"""Audio files in and out. Samples are float32 arrays of shape (frames, channels)."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from ..errors import FileError, LimitError
from ..files import atomic_path, require_file
from .wave import write_wave

MAX_READ_SAMPLES = 2**28
"""Frames times channels: 1 GB in memory, or 46 minutes of stereo at 48 kHz."""
AUDIO_SUFFIXES = (".wav", ".flac", ".ogg")
_COMPRESSED_FORMATS = {".flac": ("FLAC", "PCM_24"), ".ogg": ("OGG", "VORBIS")}
_WRITE_FRAMES = 2**16  # libsndfile's Vorbis encoder overflows the stack on larger writes
_MAX_SAMPLE = 1e10  # squares of larger ones, summed, overflow single precision
_HALF_POWER = math.sqrt(0.5)
# Left and right gains, after ITU-R BS.775, by the number of channels.
_FRONT = ((1, 0), (0, 1), (_HALF_POWER, _HALF_POWER))
_REAR = ((_HALF_POWER, 0), (0, _HALF_POWER))
_FOLD_DOWNS = {3: _FRONT, 5: (*_FRONT, *_REAR), 6: (*_FRONT, (0, 0), *_REAR)}
_FROM_OGG_ORDER = {3: (0, 2, 1), 5: (0, 2, 1, 3, 4), 6: (0, 2, 1, 5, 3, 4)}


class _SoundFile(soundfile.SoundFile):
    """Reads surround channels in the order L R C LFE Ls Rs, which Ogg files do not have."""

    def read(self, *arguments: Any, **options: Any) -> np.ndarray:
        samples = super().read(*arguments, **options)
        if self.channels in _FROM_OGG_ORDER and self.format == "OGG":
            samples[:] = samples[:, _FROM_OGG_ORDER[self.channels]]
        return samples


@contextmanager
def open_audio(path: str | Path) -> Iterator[soundfile.SoundFile]:
    """A sound file to read piece by piece."""
    try:
        with _SoundFile(require_file(path)) as file:
            yield file
    except soundfile.LibsndfileError as error:
        raise FileError(f"Cannot read '{path}' as audio: {error.error_string}") from None


def read_audio(
    path: str | Path, *, start_seconds: float = 0.0, seconds: float | None = None
) -> tuple[np.ndarray, int]:
    """The samples of a file, or of a span of it, and its sample rate."""
    with open_audio(path) as file:
        first_frame = round(min(max(start_seconds * file.samplerate, 0), file.frames))
        frames = file.frames - first_frame
        if seconds is not None:
            frames = round(min(frames, max(seconds * file.samplerate, 0)))
        if frames * file.channels > MAX_READ_SAMPLES:
            minutes = MAX_READ_SAMPLES // (file.channels * file.samplerate * 60)
            raise LimitError(f"'{path}' is longer than the limit of {minutes} minutes. Use a part of it.")
        file.seek(first_frame)
        samples, sample_rate = file.read(frames, dtype="float32", always_2d=True), file.samplerate
    if not len(samples):
        raise FileError(f"'{path}' has no sound from {start_seconds:g} s on.")
    if not np.isfinite(samples).all():
        raise FileError(f"'{path}' is damaged: some of its samples are not numbers.")
    if max(samples.max(), -samples.min()) > _MAX_SAMPLE:
        raise FileError(f"'{path}' is damaged: some of its samples lie more than 200 dB over full scale.")
    return samples, sample_rate


def write_audio(
    path: str | Path, blocks: Iterable[np.ndarray], sample_rate: int, *, channels: int = 2
) -> int:
    """Stream `blocks` to a float WAV, a FLAC or an Ogg file, atomically. Returns the number of frames."""
    suffix = Path(path).suffix.lower()
    if suffix not in AUDIO_SUFFIXES:
        raise FileError(f"Cannot write '{path}': the name must end in {', '.join(AUDIO_SUFFIXES)}.")
    pieces = (
        _interleaved(block[start : start + _WRITE_FRAMES])
        for block in blocks
        for start in range(0, len(block), _WRITE_FRAMES)
    )
    try:
        with atomic_path(path) as partial:
            if suffix not in _COMPRESSED_FORMATS:
                return write_wave(partial, pieces, sample_rate, channels)
            container, subtype = _COMPRESSED_FORMATS[suffix]
            with soundfile.SoundFile(partial, "w", sample_rate, channels, subtype, format=container) as file:
                for piece in pieces:
                    file.write(piece)
                return file.frames
    except soundfile.LibsndfileError as error:
        raise FileError(f"Cannot write '{path}': {error.error_string} Is the disk full?") from None


def _interleaved(block: np.ndarray) -> np.ndarray:
    """Channel by channel, which is several times faster than numpy's own reordering."""
    if block.flags.c_contiguous or block.ndim == 1:
        return block
    interleaved = np.empty(block.shape, dtype=block.dtype)
    for target, channel in zip(interleaved.T, block.T, strict=True):
        target[:] = channel
    return interleaved


def to_stereo(samples: np.ndarray) -> np.ndarray:
    """Mono doubled, 3.0 to 5.1 folded down, and any other layout shared out left and right in turn."""
    channels = samples.shape[1]
    if channels <= 2:
        return samples if channels == 2 else np.repeat(samples, 2, axis=1)
    if channels in _FOLD_DOWNS:
        return samples @ np.array(_FOLD_DOWNS[channels], dtype=np.float32)
    return np.stack([samples[:, 0::2].mean(axis=1), samples[:, 1::2].mean(axis=1)], axis=1)


def resample(samples: np.ndarray, from_rate: int, to_rate: int) -> np.ndarray:
    """`samples` at another sample rate, with no delay."""
    if from_rate == to_rate:
        return samples
    from scipy.signal import resample_poly

    return resample_poly(samples, to_rate, from_rate, axis=0, window=("kaiser", 9.0)).astype(np.float32)
