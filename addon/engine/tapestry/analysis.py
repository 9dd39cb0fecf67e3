"""An analysis kept in a folder: its three stems and its events, any of which can become a template."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..audio.files import open_audio, read_audio
from ..errors import LimitError
from ..files import write_text
from ..job import Progress
from .grouping import group_tracks
from .material import read_recording
from .separation import Separation, separate
from .settings import MAX_ANALYSIS_SECONDS, AnalysisSettings, analysis_settings
from .template_sound import read_tracks, write_template_sound
from .tracks import Tracks

MAX_EVENTS = 1000
"""Of each kind, the loudest this many are listed."""
_MASKED_SHARE, _BRIEF_SECONDS = 0.01, 0.25
"""A brief track with so little of the power of its moment stays in the stem, but is no event of its own."""
STEMS = ("sines", "transients", "background")
EVENTS_FILE = "events.json"


class Event(NamedTuple):
    """Its times count from the start of what was analysed."""

    kind: str
    start_seconds: float
    end_seconds: float
    hz: float
    """Of the strongest track, or 0 for a transient."""
    level_db: float
    tracks: list[int]


class Analysis:
    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder)
        self.events = [Event(*row) for row in json.loads((self.folder / EVENTS_FILE).read_text())]
        has_tracks = any(event.kind == "sines" for event in self.events)
        self.tracks: Tracks | None = read_tracks(self.stem_path("sines")) if has_tracks else None

    def stem_path(self, stem: str) -> Path:
        return self.folder / f"{stem}.wav"

    def stem(
        self, stem: str, start_seconds: float = 0.0, seconds: float | None = None
    ) -> tuple[np.ndarray, int]:
        return read_audio(self.stem_path(stem), start_seconds=start_seconds, seconds=seconds)


def require_analysable(path: str | Path, start_seconds: float, seconds: float | None) -> None:
    """Refuse a span past the limit before it is read."""
    with open_audio(path) as file:
        left_seconds = file.frames / file.samplerate - start_seconds
    if min(left_seconds, seconds or left_seconds) > MAX_ANALYSIS_SECONDS:
        raise LimitError(f"At most {MAX_ANALYSIS_SECONDS // 60} minutes are analysed at once. Choose a part.")


def analyse(request: dict[str, Any], progress: Progress) -> None:
    """The task that fills request["_folder"] from "file", "start_seconds", "seconds" and "settings"."""
    settings = analysis_settings(request["settings"])
    path, start_seconds, seconds = request["file"]["_path"], request["start_seconds"], request["seconds"]
    require_analysable(path, start_seconds, seconds)
    samples, sample_rate = read_recording(path, start_seconds=start_seconds, seconds=seconds)
    parts = separate(samples, sample_rate, settings, lambda share: progress(0.9 * share))
    folder = Path(request["_folder"])
    for stem in STEMS:
        tracks = parts.tracks if stem == "sines" and len(parts.tracks.lengths) else None
        write_template_sound(folder / f"{stem}.wav", getattr(parts, stem), sample_rate, tracks)
    events = [*_loudest(_sine_events(parts, settings)), *_loudest(_transient_events(parts))]
    # Written last: a folder that has it is whole.
    write_text(folder / EVENTS_FILE, json.dumps(sorted(events, key=lambda event: event.start_seconds)))


def _loudest(events: list[Event]) -> list[Event]:
    return sorted(events, key=lambda event: -event.level_db)[:MAX_EVENTS]


def _decibels(magnitude: float) -> float:
    return round(20 * float(np.log10(magnitude + 1e-9)), 1)


def _sine_events(parts: Separation, settings: AnalysisSettings) -> list[Event]:
    tracks = parts.tracks
    if not len(tracks.lengths):
        return []
    power, firsts = tracks.power.astype(float) + 1e-20, tracks.firsts
    energy, top = np.add.reduceat(power, firsts), np.maximum.reduceat(power, firsts)
    mean_hz = np.add.reduceat(power * tracks.hz, firsts) / energy
    starts = tracks.frame[firsts] * tracks.frame_seconds
    ends = starts + tracks.lengths * tracks.frame_seconds
    share = np.maximum.reduceat(power / np.bincount(tracks.frame, power)[tracks.frame], firsts)
    is_noticed = (share > _MASKED_SHARE) | (ends - starts > _BRIEF_SECONDS)
    return [
        Event(
            "sines",
            float(starts[members].min()),
            float(ends[members].max()),
            float(mean_hz[members[energy[members].argmax()]]),
            _decibels(np.sqrt(top[members].max())),
            members.tolist(),
        )
        for members in group_tracks(tracks, settings)
        if is_noticed[members].any()
    ]


def _transient_events(parts: Separation) -> list[Event]:
    """Each takes along the tracks that are born and die with it, which are the body of a knock."""
    tracks, rate = parts.tracks, parts.sample_rate
    starts = tracks.frame[tracks.firsts] * tracks.hop
    ends = starts + tracks.lengths * tracks.hop
    reach = 8 * tracks.hop
    return [
        Event(
            "transient",
            onset / rate,
            end / rate,
            0.0,
            _decibels(np.abs(parts.transients[onset:end]).max()),
            np.flatnonzero((starts >= onset - reach) & (starts < end) & (ends <= end + 2 * reach)).tolist(),
        )
        for onset, end in parts.found_transients
    ]
