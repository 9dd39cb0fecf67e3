"""Sounds whose parts are known, measures that share no code with the engine, and tapestry jobs."""

import numpy as np
import soundfile
from scipy import signal

from cuesmith.addon.engine.job import file_reference
from cuesmith.addon.engine.tapestry.job import render
from cuesmith.addon.engine.tapestry.settings import AnalysisSettings
from cuesmith.addon.engine.tapestry.template_sound import write_template_sound
from cuesmith.addon.engine.tapestry.tracking import find_tracks

RATE = 48_000
OCTAVES_HZ = 62.5 * 2.0 ** np.arange(9)


def noise(seconds, level=0.03, *, channels=1, seed=0, rate=RATE):
    """Brownish noise, like a room."""
    white = np.random.default_rng(seed).standard_normal((round(seconds * rate), channels))
    shaped = signal.lfilter([1], [1, -0.9], white, axis=0)
    return (shaped * level / shaped.std()).astype(np.float32)


def tone(hz, seconds, level=0.2, *, rate=RATE):
    return (level * np.sin(2 * np.pi * hz * np.arange(round(seconds * rate)) / rate)).astype(np.float32)[
        :, None
    ]


def burst(seconds=0.03, level=0.5, *, seed=1, rate=RATE):
    """A click: noise that starts at once and dies away."""
    frames = round(seconds * rate)
    samples = np.random.default_rng(seed).uniform(-1, 1, frames) * np.exp(-6 * np.arange(frames) / frames)
    return (level * samples).astype(np.float32)[:, None]


def placed(sound, times, seconds, *, rate=RATE):
    result = np.zeros((round(seconds * rate), sound.shape[1]), np.float32)
    for time in times:
        result[round(time * rate) :][: len(sound)] += sound
    return result


def saved(path, samples, rate=RATE):
    soundfile.write(path, samples, rate, subtype="FLOAT" if path.suffix == ".wav" else None)
    return path


def level_db(samples):
    return 10 * np.log10(np.mean(np.square(samples, dtype=float)) + 1e-30)


def snr_db(truth, estimate):
    return level_db(truth) - level_db(truth - estimate)


def octave_levels_db(samples, rate=RATE):
    hz, power = signal.welch(samples, rate, nperseg=min(8192, rate // 5, len(samples)), axis=0)
    power = power.mean(axis=1)
    bands = ((hz >= centre / 2**0.5) & (hz < centre * 2**0.5) for centre in OCTAVES_HZ)
    return np.array([10 * np.log10(power[band].sum()) for band in bands if band.any()])


def peak_hz(samples, rate=RATE):
    mono = samples.mean(axis=1)
    size = max(2**18, len(mono))
    return np.abs(np.fft.rfft(mono * np.hanning(len(mono)), size)).argmax() * rate / size


def onsets_after_silence(samples, rate=RATE, *, threshold=0.01, gap_seconds=0.004):
    loud = np.flatnonzero(np.abs(samples).max(axis=1) > threshold)
    return loud[np.diff(loud, prepend=-rate) > gap_seconds * rate] / rate


def f_measure(found, truth, tolerance_seconds=0.05):
    left, matched = list(found), 0
    for time in truth:
        near = [candidate for candidate in left if abs(candidate - time) <= tolerance_seconds]
        if near:
            left.remove(near[0])
            matched += 1
    return 2 * matched / (len(found) + len(truth))


def repetition(samples, rate=RATE):
    """The highest autocorrelation at lags over half a second."""
    mono = samples.mean(axis=1) - samples.mean()
    correlation = signal.fftconvolve(mono, mono[::-1])[len(mono) - 1 :]
    return np.abs(correlation[rate // 2 :]).max() / correlation[0]


def short_levels_db(samples, frames):
    whole = samples[: len(samples) // frames * frames]
    return 10 * np.log10(np.square(whole, dtype=float).reshape(len(whole) // frames, -1).mean(axis=1) + 1e-30)


def recorded(folder, name, kind, samples, rate=RATE, **settings):
    """The description of a recorded template. A sinusoidal event is analysed out of `samples`."""
    path = folder / f"{name}.wav"
    tracks = find_tracks(samples, rate, AnalysisSettings(min_track_seconds=0.1)) if kind == "sines" else None
    write_template_sound(path, samples, rate, tracks)
    return {"name": name, "kind": kind, "file": file_reference(path), **settings}


def group(name, kind, *members, **settings):
    members = [{"template": member} if isinstance(member, str) else member for member in members]
    return {"name": name, "kind": kind, "members": members, **settings}


def tapestry_job(templates, seconds, *, seed=0, hits=(), **layer):
    """Plays the last of `templates`."""
    return {
        "sample_rate": RATE,
        "seconds": str(seconds),
        "seed": seed,
        "hits": [{"name": name, "seconds": str(time)} for name, time in hits],
        "source": {"templates": templates, "layers": [{"template": templates[-1]["name"], **layer}]},
    }


def rendered(job):
    return np.concatenate(list(render(job)))
