"""The parts of an analysis, cut out and cleaned up as the sounds of templates."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import CuesmithError
from .analysis import Analysis, Event
from .oscillators import resynthesise
from .peaks import HOPS_PER_WINDOW, power_of_two
from .settings import MAX_BACKGROUND_SECONDS, MAX_TRANSIENT_SECONDS
from .template_sound import write_template_sound
from .tracks import Tracks
from .voices import ramp

_FADE_IN_SECONDS, _FADE_OUT_SECONDS = 0.0001, 0.01
_NOISE_FRAME_SECONDS = 0.006
_NOISE_MARGIN = 2.0
_ATTACK_POWER_SHARE = 0.2
"""A frame centred on a sudden start has a quarter of the power. Earlier ones only smear it."""
_ROOT_ENERGY_SHARE = 0.003
_MIDDLE_C = 60.0


class Extract(NamedTuple):
    kind: str
    samples: np.ndarray
    sample_rate: int
    tracks: Tracks | None = None
    root_pitch: float = _MIDDLE_C

    def write(self, path: Path) -> None:
        write_template_sound(path, self.samples, self.sample_rate, self.tracks)


def extract_event(analysis: Analysis, event: Event) -> Extract:
    own_tracks = analysis.tracks.take(np.array(event.tracks)) if analysis.tracks and event.tracks else None
    if event.kind == "sines" and own_tracks:
        return _sine_extract(own_tracks)
    span = (event.start_seconds, event.end_seconds - event.start_seconds)
    (difference, rate), (patch, _) = analysis.stem("transients", *span), analysis.stem("background", *span)
    samples = _without_noise(difference + patch, patch, rate)
    if own_tracks:
        first_frame, skipped = divmod(round(event.start_seconds * rate), own_tracks.hop)
        samples += resynthesise(own_tracks, skipped + len(samples), first_frame=first_frame)[skipped:]
    return as_transient(samples, rate)


def extract_stem(analysis: Analysis, stem: str) -> Extract:
    """All the tracks as one event, all the transients as one, or the background."""
    if stem == "background":
        return Extract("background", *analysis.stem(stem, seconds=MAX_BACKGROUND_SECONDS))
    onsets = [event.start_seconds for event in analysis.events if event.kind == "transient"]
    if stem == "transients" and onsets:
        return as_transient(*analysis.stem(stem, onsets[0], MAX_TRANSIENT_SECONDS))
    if stem == "sines" and analysis.tracks:
        return _sine_extract(analysis.tracks)
    raise CuesmithError(f"The analysis found no {'sinusoids' if stem == 'sines' else stem}.")


def as_transient(samples: np.ndarray, sample_rate: int) -> Extract:
    """`samples` with ends that do not click."""
    places = np.arange(len(samples))
    fade_out = min(_FADE_OUT_SECONDS * sample_rate, len(samples) / 4)
    gains = ramp(places + 1, _FADE_IN_SECONDS * sample_rate) * ramp(places[::-1], fade_out)
    return Extract("transient", samples * gains[:, None], sample_rate)


def _without_noise(samples: np.ndarray, noise: np.ndarray, sample_rate: int) -> np.ndarray:
    """Otherwise each footstep would bring a puff of its street along."""
    from scipy.signal import istft, stft

    size = power_of_two(_NOISE_FRAME_SECONDS * sample_rate)
    if len(samples) < size:
        return samples
    spectra, noise_spectra = (stft(sound.T, nperseg=size)[2] for sound in (samples, noise))
    noise_power = np.square(np.abs(noise_spectra)).mean(axis=(0, 2))[:, None]
    power = np.square(np.abs(spectra)).mean(axis=0)
    gains = np.sqrt(np.maximum(1 - _NOISE_MARGIN * noise_power / (power + 1e-20), 0))
    return istft(spectra * gains)[1].T[: len(samples)].astype(np.float32)


def _sine_extract(tracks: Tracks) -> Extract:
    """The tracks moved so that their attack is at time 0."""
    frame = tracks.frame - tracks.frame.min()
    opening = np.bincount(frame, tracks.power)[: 3 * HOPS_PER_WINDOW // 2]
    frame -= np.argmax(opening >= _ATTACK_POWER_SHARE * opening.max())
    kept = frame >= 0
    lengths = np.add.reduceat(kept.astype(int), tracks.firsts)
    tracks = tracks._replace(
        lengths=lengths[lengths > 0], frame=frame[kept], hz=tracks.hz[kept], amplitude=tracks.amplitude[kept]
    )
    samples = resynthesise(tracks, (int(frame.max()) + 1) * tracks.hop)
    return Extract("sines", samples, tracks.sample_rate, tracks, _root_pitch(tracks))


def _root_pitch(tracks: Tracks) -> float:
    """The MIDI pitch of the lowest track that matters."""
    power = tracks.power.astype(float) + 1e-20
    energy = np.add.reduceat(power, tracks.firsts)
    mean_hz = np.add.reduceat(power * tracks.hz, tracks.firsts) / energy
    matters = (energy >= _ROOT_ENERGY_SHARE * energy.max()) & (
        2 * tracks.lengths >= tracks.lengths[energy.argmax()]
    )
    return round(float(np.clip(69 + 12 * np.log2(max(mean_hz[matters].min(), 1) / 440), 0, 135)), 2)
