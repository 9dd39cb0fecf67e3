"""Plays notes through the mixer, and measures sound with code of its own."""

import re
import shutil
import subprocess

import numpy as np
import pytest

from cuesmith.addon.engine.audio.master import master
from cuesmith.addon.engine.audio.mixer import mix_notes
from cuesmith.addon.engine.score.model import TimedNote

RATE = 48000


def note(instrument, pitch=60, start=0.0, length=0.5, velocity=100, voice=None):
    return TimedNote(start, length, pitch, velocity, voice or instrument, instrument)


def play(notes, *, seconds=0.1, rate=RATE, controls=(), **mix):
    """The mastered sound of `notes`, dry unless `reverb` is given."""
    job = {"sample_rate": rate, "seconds": str(seconds), "mix": {"reverb": 0, **mix}}
    return np.concatenate(list(master(mix_notes(notes, job, controls=controls), job)))


def span(samples, start, end, rate=RATE):
    return samples[round(start * rate) : round(end * rate)]


def level_db(samples):
    return 10 * np.log10(np.mean(np.square(samples, dtype=float)) + 1e-30)


def spectrum(samples, rate=RATE):
    """Frequencies, and the power at each."""
    mono = samples.mean(axis=1) if samples.ndim == 2 else samples
    size = 2 ** (len(mono).bit_length() + 2)
    return np.fft.rfftfreq(size, 1 / rate), np.abs(np.fft.rfft(mono * np.kaiser(len(mono), 12), size)) ** 2


def cents_off(samples, pitch, rate=RATE):
    """How far the power within a semitone of `pitch` is centred from it. That must be much of the sound."""
    hz, power = spectrum(samples, rate)
    cents = 1200 * np.log2(np.maximum(hz, 1e-9) / 440) - 100 * (pitch - 69)
    near = np.abs(cents) < 100
    assert power[near].sum() > 0.02 * power.sum()
    return np.average(cents[near], weights=power[near])


def onsets(samples, share=0.1, gap=0.04, rate=RATE):
    """The times at which sound passes a share of its peak, after a gap in which it did not."""
    magnitude = np.abs(samples).max(axis=1)
    loud = np.flatnonzero(magnitude > share * magnitude.max())
    return loud[np.diff(loud, prepend=-(10**9)) > gap * rate] / rate


def ffmpeg(*arguments):
    if not shutil.which("ffmpeg"):
        pytest.skip("needs the ffmpeg command")
    command = ["ffmpeg", "-nostdin", "-hide_banner", "-y", *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stderr


def ebur128(path):
    """The integrated loudness and the true peak of a file, by ffmpeg."""
    log = ffmpeg("-i", path, "-af", "ebur128=peak=true:metadata=1,ametadata=print", "-f", "null", "-")
    loudness = float(re.findall(r"lavfi\.r128\.I=(\S+)", log)[-1])
    return loudness, float(re.findall(r"Peak:\s+(\S+) dBFS", log)[-1])
