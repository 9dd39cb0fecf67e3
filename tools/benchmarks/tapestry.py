"""Sinusoids beside sms-tools, onsets beside librosa, and the speed and memory of backgrounds and loops."""

import json
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from cuesmith.addon.engine.audio.files import read_audio, write_audio
from cuesmith.addon.engine.job import file_reference
from cuesmith.addon.engine.tapestry.background import Background
from cuesmith.addon.engine.tapestry.job import render
from cuesmith.addon.engine.tapestry.live import LiveStream
from cuesmith.addon.engine.tapestry.oscillators import resynthesise
from cuesmith.addon.engine.tapestry.separation import separate
from cuesmith.addon.engine.tapestry.settings import AnalysisSettings
from cuesmith.addon.engine.tapestry.tracking import find_tracks

from .measure import Row, best_seconds, peak_megabytes, peer_python

_AUDIO = Path(__file__).parents[3] / "shared" / "media" / "audio"
# The peer gets three settings, and its best SNR on each file counts. The time is that of the same setting.
_SMS_TOOLS = """
import json, sys, time
import numpy as np, soundfile
from scipy.signal import get_window
from smstools.models.sineModel import sineModelAnal, sineModelSynth
results = []
for path in sys.argv[1:]:
    samples, rate = soundfile.read(path, always_2d=True)
    x, trials = samples.mean(axis=1), []
    for window, size, floor_db, hz in ((2001, 2048, -90, 20), (1201, 2048, -80, 20), (601, 1024, -90, 50)):
        times = []
        for _ in range(2):
            started = time.perf_counter()
            shape = get_window("blackman", window)
            tracks = sineModelAnal(x, rate, shape, size, 128, floor_db, 50, 0.02, hz, 0.01)
            y = sineModelSynth(*tracks, 512, 128, rate)
            times.append(time.perf_counter() - started)
        n = min(len(x), len(y))
        trials.append([10 * np.log10(np.sum(x[:n] ** 2) / np.sum((x[:n] - y[:n]) ** 2)), min(times)])
    results.append(max(trials))
print(json.dumps(results))
"""
_LIBROSA = """
import json, sys
import librosa
sounds = (librosa.load(path, sr=None) for path in sys.argv[1:])
print(json.dumps([librosa.onset.onset_detect(y=y, sr=rate, units="time").tolist() for y, rate in sounds]))
"""


def _peer(script: str, paths: list[Path]) -> Any:
    return json.loads(
        subprocess.check_output([peer_python(), "-W", "ignore", "-c", script, *map(str, paths)])
    )


def _sines(samples: np.ndarray, rate: int, prominence_db: float) -> np.ndarray:
    return resynthesise(
        find_tracks(samples, rate, AnalysisSettings(prominence_db=prominence_db)), len(samples)
    )


def _snr_db(truth: np.ndarray, estimate: np.ndarray) -> float:
    return float(10 * np.log10(np.sum(truth**2) / np.sum((truth - estimate) ** 2)))


def _sine_rows() -> list[Row]:
    """With the defaults. The peer keeps every peak, as prominence 0 does, so that figure is given too."""
    paths, rows = sorted(_AUDIO.glob("tonal_*")), []
    for path, (peer_db, peer_seconds) in zip(paths, _peer(_SMS_TOOLS, paths), strict=True):
        samples, rate = read_audio(path)
        mono = samples.mean(axis=1, keepdims=True)
        default = AnalysisSettings().prominence_db
        snr_db, all_peaks_db = (_snr_db(mono, _sines(mono, rate, db)) for db in (default, 0))
        seconds = best_seconds(partial(_sines, mono, rate, default), repeats=5)
        ratio = peer_seconds / seconds
        rows += [
            Row(
                f"{path.stem}: SNR of 50 sines",
                f"{snr_db:.1f} dB ({all_peaks_db:.1f} with prominence 0)",
                f"sms-tools' {peer_db:.1f} dB",
                snr_db >= peer_db,
            ),
            Row(
                f"{path.stem}: speed / sms-tools'",
                f"{ratio:.1f} ({len(mono) / rate / seconds:.0f} times real time)",
                "at least 5",
                ratio >= 5,
            ),
        ]
    return rows


def _onset_rows() -> list[Row]:
    paths, rows = sorted(_AUDIO.glob("trans_*")), []
    for path, theirs in zip(paths, _peer(_LIBROSA, paths), strict=True):
        ours = separate(*read_audio(path), AnalysisSettings()).onset_seconds
        shared = sum(np.abs(np.array(theirs) - onset).min() <= 0.05 for onset in ours)
        rows.append(
            Row(f"{path.stem}: onsets, ours / librosa's / shared", f"{len(ours)} / {len(theirs)} / {shared}")
        )
    return rows


def _background_rows(folder: Path) -> list[Row]:
    rows = []
    for path in sorted(_AUDIO.glob("amb_*")):
        samples, rate = read_audio(path, seconds=5)
        speed = 60 / best_seconds(lambda x=samples, rate=rate: Background(x, rate).take(60 * rate, seed=0))
        rows.append(
            Row(f"{path.stem}: a minute from 5 s", f"{speed:.0f} times real time", "at least 50", speed >= 50)
        )
    command = [sys.executable, "-m", "cuesmith.addon.cli", "extend", str(_AUDIO / "amb_traffic.flac")]
    megabytes = peak_megabytes([*command, "--seconds", "3600", "-o", str(folder / "hour.flac")])
    return [
        *rows,
        Row("an hour of stereo background", f"{megabytes:.0f} MB", "under 500 MB", megabytes < 500),
    ]


def _weaving_rows(folder: Path) -> list[Row]:
    knock, rate = read_audio(_AUDIO / "trans_knock.flac", seconds=0.2)
    write_audio(folder / "knock.wav", [knock], rate)

    def job(density: float, semitones: float = 0.0) -> dict[str, Any]:
        loop = {"density": density, "pitch_spread_semitones": 5, "stretch_spread": 1.5, "pan_spread": 1}
        members = [{"template": "knock"}]
        templates = [
            {"name": "knock", "kind": "transient", "file": file_reference(folder / "knock.wav")},
            {"name": "loop", "kind": "loop", "members": members, "pitch_semitones": semitones, **loop},
            {"name": "street", "kind": "background", "file": file_reference(_AUDIO / "amb_traffic.flac")},
        ]
        source = {"templates": templates, "layers": [{"template": "loop"}, {"template": "street"}]}
        return {"sample_rate": 48_000, "seconds": "20", "seed": 0, "source": source}

    rows = []
    for density in (10, 1000):
        speed = 20 / best_seconds(lambda density=density: sum(map(len, render(job(density)))), repeats=2)
        rows.append(Row(f"street and {density} varied knocks a second", f"{speed:.1f} times real time"))
    stream = LiveStream(job(10), job(10)["source"]["templates"], 0)
    changes = (job(10, semitones) for semitones in range(1, 9))
    seconds = best_seconds(
        lambda: stream.change(new := next(changes), new["source"]["templates"], lambda: 240_000)
    )
    return [
        *rows,
        Row("rendering a live change of that loop's pitch, at 10 a second", f"{1000 * seconds:.0f} ms"),
    ]


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        return [*_sine_rows(), *_onset_rows(), *_background_rows(Path(folder)), *_weaving_rows(Path(folder))]
