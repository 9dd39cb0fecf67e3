"""Sonographs beside Csound's adsynt2 and beside bare video decoding. Needs the csound and ffmpeg commands."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from cuesmith.addon.cli import main
from cuesmith.addon.engine.picture.images import write_image
from cuesmith.addon.engine.picture.opencv import cv2

from .measure import Row, best_seconds, peak_megabytes

_SOUND_SECONDS = 60
_VIDEO_SECONDS = 20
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
        work = partial(_sonograph, picture, "--seconds", str(_SOUND_SECONDS), *options)
        ours = best_seconds(work, repeats=1 if options else 3)
        measured = f"{peer / ours:.1f} times adsynt2; {_SOUND_SECONDS / ours:.0f} times real time"
        rows.append(
            Row(what, measured) if options else Row(what, measured, "10 times or more", peer / ours >= 10)
        )
    return rows


def _video_rows(folder: Path) -> list[Row]:
    video, hour = folder / "1080p.mp4", folder / "hour.mp4"
    # Four seconds with grain, at the bit rate of a streamed film, played several times over.
    pattern = ["-f", "lavfi", "-i", "testsrc2=s=1920x1080:r=24:d=4,noise=alls=6:allf=t"]
    _ffmpeg(*pattern, "-c:v", "libx264", "-preset", "veryfast", "-b:v", "10M", folder / "part.mp4")
    for path, seconds in ((video, _VIDEO_SECONDS), (hour, 3600)):
        loops = str(seconds // 4 - 1)
        if path == hour:
            small = "testsrc2=s=320x180:r=24:d=4"
            _ffmpeg("-f", "lavfi", "-i", small, "-c:v", "libx264", folder / "part.mp4")
        _ffmpeg("-stream_loop", loops, "-i", folder / "part.mp4", "-c", "copy", path)
    bare = best_seconds(partial(_decode, video))
    rows = [
        Row("1080p H.264, decoded to pixels by OpenCV", f"{24 * _VIDEO_SECONDS / bare:.0f} frames a second")
    ]
    for method, options in _VIDEO_OPTIONS.items():
        ratio = best_seconds(partial(_sonograph, video, *options)) / bare
        rows.append(
            Row(f"1080p to WAV, {method}", f"{ratio:.2f} times decoding", "1.5 or less", ratio <= 1.5)
        )
    for what, path in ((f"{_VIDEO_SECONDS} s of 1080p", video), ("an hour of 180p", hour)):
        arguments = ["sonograph", str(path), "--method", "summary", "-o", str(folder / "memory.wav")]
        peak = peak_megabytes([sys.executable, "-m", "cuesmith.addon.cli", *arguments])
        rows.append(Row(f"memory, summary of {what}", f"{peak:.0f} MB", "under 500 MB", peak < 500))
    return rows


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        return _synthesis_rows(Path(folder)) + _video_rows(Path(folder))
