"""Sonographs beside Csound's adsynt2 and beside bare video decoding. Needs the csound and ffmpeg commands."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from cuesmith.addon.cli import main
from cuesmith.addon.engine.picture.images import write_image
from cuesmith.addon.engine.picture.opencv import cv2

from .measure import Row, best_seconds, peak_megabytes

_SOUND_SECONDS = 60
_VIDEO_SECONDS = 12
# The same 2,336 partials, with amplitudes that are interpolated over the same 256 samples.
_CSOUND = f"""<CsoundSynthesizer>
<CsInstruments>
sr = 48000
ksmps = 256
nchnls = 1
0dbfs = 1
giWave ftgen 0, 0, 16384, 10, 1
giRatios ftgen 0, 0, -2336, -2, 0
giLevels ftgen 0, 0, -2336, -2, 0
instr 1
  iRow = 0
  while iRow < 2336 do
    tableiw 2 ^ (int(iRow / 32) / 12) * (1 + iRow % 32), iRow, giRatios
    tableiw 0.005, iRow, giLevels
    iRow += 1
  od
  aSum adsynt2 1, 6.875, giWave, giRatios, giLevels, 2336, 2
  out aSum
endin
</CsInstruments>
<CsScore>
i 1 0 {_SOUND_SECONDS}
</CsScore>
</CsoundSynthesizer>
"""
_VIDEO_OPTIONS = {
    "chain": ["--method", "chain"],
    "summary": ["--method", "summary"],
    "trajectories": ["--preset", "mobiles"],
}


def _sonograph(picture: Path, *options: str) -> None:
    assert main(["sonograph", str(picture), *options, "-o", str(picture.with_suffix(".wav"))]) == 0


def _ffmpeg(*arguments: str | Path) -> None:
    subprocess.run(["ffmpeg", "-v", "error", "-y", *arguments], check=True)


def _decode(video: Path) -> None:
    capture = cv2.VideoCapture(str(video))
    while capture.read()[0]:
        pass


def _synthesis_rows(folder: Path) -> list[Row]:
    picture, score = folder / "lit.png", folder / "peer.csd"
    write_image(picture, np.random.default_rng(0).uniform(0.2, 1, (2336, 50 * _SOUND_SECONDS)))
    score.write_text(_CSOUND)
    command = ["csound", "-d", "-m0", "-W", "-f", "-o", str(folder / "peer.wav"), str(score)]
    peer = best_seconds(lambda: subprocess.run(command, check=True, capture_output=True), repeats=2)
    rows = [Row("Csound adsynt2, 2,336 partials", f"{_SOUND_SECONDS / peer:.0f} times real time")]
    for what, options in (
        ("image to WAV, all 2,336 rows lit", []),
        ("the same, gliding to a second scale", ["--set", "second_scale.base_hz=7.5"]),
        ("the same, with FM on every row", ["--set", "modulator.formula=x"]),
    ):
        seconds = _SOUND_SECONDS // 6 if options else _SOUND_SECONDS
        work = partial(_sonograph, picture, "--seconds", str(seconds), *options)
        ours = best_seconds(work, repeats=1 if options else 5) * _SOUND_SECONDS / seconds
        measured = f"{peer / ours:.1f} times adsynt2; {_SOUND_SECONDS / ours:.0f} times real time"
        rows.append(
            Row(what, measured) if options else Row(what, measured, "10 times or more", peer / ours >= 10)
        )
    return rows


def _looped(path: Path, pattern: str, seconds: int, *options: str) -> Path:
    """Four seconds of a test pattern, played over and over."""
    part = path.with_name("part.mp4")
    _ffmpeg("-f", "lavfi", "-i", pattern, "-t", "4", "-c:v", "libx264", "-preset", "veryfast", *options, part)
    _ffmpeg("-stream_loop", str(seconds // 4 - 1), "-i", part, "-c", "copy", path)
    return path


def _wall_and_processor_seconds(work: Callable[[], None]) -> np.ndarray:
    started = time.process_time()
    return np.array([best_seconds(work, repeats=2), (time.process_time() - started) / 2])


def _video_rows(folder: Path) -> list[Row]:
    grainy = "testsrc2=s=1920x1080:r=24,noise=alls=6:allf=t"
    video = _looped(folder / "1080p.mp4", grainy, _VIDEO_SECONDS, "-b:v", "10M")
    hour = _looped(folder / "hour.mp4", "testsrc2=s=320x180:r=24", 3600)
    bare = _wall_and_processor_seconds(partial(_decode, video))
    frame_rate = 24 * _VIDEO_SECONDS / bare[0]
    rows = [Row("1080p H.264 at 10 Mbit/s, decoded to pixels by OpenCV", f"{frame_rate:.0f} frames a second")]
    for method, options in _VIDEO_OPTIONS.items():
        wall, processor = _wall_and_processor_seconds(partial(_sonograph, video, *options)) / bare
        measured = f"{wall:.2f} times decoding; {processor:.2f} in processor time"
        rows.append(Row(f"1080p to WAV, {method}", measured, "1.5 or less", bool(wall <= 1.5)))
    for what, path in ((f"{_VIDEO_SECONDS} s of 1080p", video), ("an hour of 180p", hour)):
        arguments = ["sonograph", str(path), "--method", "summary", "-o", str(folder / "memory.wav")]
        peak = peak_megabytes([sys.executable, "-m", "cuesmith.addon.cli", *arguments])
        rows.append(Row(f"memory, summary of {what}", f"{peak:.0f} MB", "under 500 MB", peak < 500))
    return rows


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        return _synthesis_rows(Path(folder)) + _video_rows(Path(folder))
