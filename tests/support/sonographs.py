"""Pictures and clips with known contents, and ways to measure a sound."""

import shutil
import subprocess

import numpy as np
import pytest

from cuesmith.addon.engine.picture.opencv import cv2

RATE = 48000
CODED_SIZE = (128, 72)
_CODE_BITS = 10


def saved(path, pixels):
    """A layer for a job's source, once `pixels` are written to `path`."""
    assert cv2.imwrite(str(path), pixels)
    return {"file": {"_path": str(path)}}


def lit_rows(rows, *, height=2336, width=4):
    """A black picture with white rows, counted from 0 at the bottom."""
    pixels = np.zeros((height, width), np.uint8)
    pixels[[height - 1 - row for row in rows]] = 255
    return pixels


def job_of(seconds=1, rate=RATE, hits=(), **source):
    hits = [{"name": name, "seconds": str(at)} for name, at in hits]
    return {"sample_rate": rate, "seconds": str(seconds), "hits": hits, "source": source}


def middle(samples, seconds, span=0.2, rate=RATE):
    """The stretch of `samples` around a time."""
    return samples[round((seconds - span / 2) * rate) : round((seconds + span / 2) * rate)]


def spectrum(samples, rate=RATE):
    """Frequencies, and the amplitude of a sine at each."""
    window = np.kaiser(len(samples), 14)
    levels = np.abs(np.fft.rfft(samples * window, 8 * len(samples))) * 2 / window.sum()
    return np.fft.rfftfreq(8 * len(samples), 1 / rate), levels


def strongest_hz(samples, rate=RATE):
    hz, levels = spectrum(samples, rate)
    top = levels.argmax()
    before, here, after = np.log(levels[top - 1 : top + 2])
    return hz[top] + hz[1] * (before - after) / (2 * (before - 2 * here + after))


def level_at(samples, hz, rate=RATE):
    window = np.kaiser(len(samples), 14)
    return (
        abs(np.sum(samples * window * np.exp(-2j * np.pi * hz * np.arange(len(samples)) / rate)))
        * 2
        / window.sum()
    )


def cents(hz, wanted_hz):
    return abs(1200 * np.log2(hz / wanted_hz))


def write_clip(path, frames, *options, rate="24"):
    """Encode pictures with the ffmpeg command. Skips the test where there is none."""
    if shutil.which("ffmpeg") is None:
        pytest.skip("needs the ffmpeg command")
    height, width = frames[0].shape[:2]
    raw = ["-f", "rawvideo", "-pix_fmt", "bgr24", "-s", f"{width}x{height}", "-r", rate, "-i", "-"]
    codec = ["-c:v", "libx264", "-pix_fmt", "yuv420p", "-crf", "8", "-g", "30", "-threads", "1"]
    command = ["ffmpeg", "-v", "error", "-y", *raw, *codec, *options, str(path)]
    subprocess.run(command, input=b"".join(frame.tobytes() for frame in frames), check=True)
    return path


def coded_frame(number):
    """The number in binary across the upper half, lowest bit first. The lower left quarter is grey."""
    width, height = CODED_SIZE
    pixels = np.zeros((height, width, 3), np.uint8)
    pixels[: height // 2] = (number >> np.arange(width) * _CODE_BITS // width & 1)[:, None] * 255
    pixels[height // 2 :, : width // 2] = 128
    return pixels


def coded_number(pixels):
    height, width = pixels.shape[:2]
    bits = pixels[height // 4, (2 * np.arange(_CODE_BITS) + 1) * width // (2 * _CODE_BITS), 0] > 127
    return int(bits @ 2 ** np.arange(_CODE_BITS))
