"""Where the analysis view lies in a timeline region, and what time and frequency its pixels stand for."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import bpy

from ...engine.tapestry.settings import MAX_ANALYSIS_SECONDS
from ..pixels import Rect, ui_scale, uncovered_rect
from ..sounds import readable_path
from .analysis import analysed_request, analysis_of, recording_reference, results_at_hand

if TYPE_CHECKING:
    from ...engine.tapestry.pictures import Pictures

_MAX_HEIGHT, _RULER, _TITLE, _WAVEFORM, _AXIS, _LABELS, _SPECTRUM = 460, 26, 24, 56, 18, 40, 130
_SCROLL_BAR = 14
_MIN_VIEW_SECONDS = 0.05
_PICK_PIXELS = 10


@dataclass
class ViewState:
    owner: object | None = None
    """Stands for the operator that has the view open."""
    pointer_seconds: float | None = None
    """The frame whose spectrum is shown."""

    @property
    def is_open(self) -> bool:
        return self.owner is not None


state = ViewState()


@lru_cache(maxsize=1)
def _pictures(path: str, digest: str, start_seconds: float, seconds: float) -> "Pictures":
    from ...engine.tapestry.pictures import Pictures

    return Pictures(path, start_seconds, seconds)


class View(NamedTuple):
    pictures: "Pictures"
    frame: Rect
    waveform: Rect
    spectrogram: Rect
    spectrum: Rect

    def x_at(self, seconds: Any) -> Any:
        left, _, right, _ = self.spectrogram
        return left + (seconds - self.pictures.start_seconds) / self.pictures.seconds * (right - left)

    def seconds_at(self, x: float) -> float:
        left, _, right, _ = self.spectrogram
        return (
            self.pictures.start_seconds + min(max((x - left) / (right - left), 0), 1) * self.pictures.seconds
        )

    def y_at(self, hz: Any) -> Any:
        _, bottom, _, top = self.spectrogram
        return bottom + self.pictures.share_at(hz) * (top - bottom)

    def hz_at(self, y: float) -> float:
        _, bottom, _, top = self.spectrogram
        return float(self.pictures.hz_at(min(max((y - bottom) / (top - bottom), 0), 1)))


def view_in(scene: bpy.types.Scene, area: bpy.types.Area, region: bpy.types.Region) -> View:
    """Across the top of the region, clear of the sidebar and of whatever else lies over it."""
    analysis, reference = analysis_of(scene), recording_reference(scene)
    path = str(readable_path(reference))
    pictures = _pictures(path, reference["digest"], analysis.view_start_seconds, analysis.view_seconds)
    scale, (left, _, right, _) = ui_scale(), uncovered_rect(area, region)
    right -= _SCROLL_BAR * scale
    top = region.height - _RULER * scale
    bottom = top - max(min(_MAX_HEIGHT * scale, top - _RULER * scale), 180 * scale)
    right = max(right, left + 300 * scale)
    inner_left, inner_right = left + _LABELS * scale, right - _SPECTRUM * scale
    below_title, below_waveform = top - _TITLE * scale, top - (_TITLE + _WAVEFORM) * scale
    return View(
        pictures,
        Rect(left, bottom, right, top),
        Rect(inner_left, below_waveform, inner_right, below_title),
        Rect(inner_left, bottom + _AXIS * scale, inner_right, below_waveform),
        Rect(inner_right + 4 * scale, bottom + _AXIS * scale, right - 6 * scale, below_waveform),
    )


def move_view(scene: bpy.types.Scene, about_seconds: float, factor: float = 1.0, shift: float = 0.0) -> None:
    """Show `factor` times as much around a time, and slide by `shift` of the view's width."""
    analysis = analysis_of(scene)
    seconds = min(
        max(analysis.view_seconds * factor, _MIN_VIEW_SECONDS), analysis.length_seconds, MAX_ANALYSIS_SECONDS
    )
    share = (about_seconds - analysis.view_start_seconds) / analysis.view_seconds
    start = about_seconds + (shift - share) * seconds
    analysis.view_start_seconds, analysis.view_seconds = (
        min(max(start, 0), analysis.length_seconds - seconds),
        seconds,
    )


def track_points(scene: bpy.types.Scene, view: View) -> list[tuple[int, Any, Any]]:
    """For each sinusoidal track that is listed: its event's index, and the x and the y of its points."""
    found = results_at_hand(scene)
    if found is None or found.tracks is None:
        return []
    tracks = found.tracks
    x = view.x_at(analysed_request(scene)["start_seconds"] + tracks.frame * tracks.frame_seconds)
    y, firsts, ends = view.y_at(tracks.hz), tracks.firsts, tracks.firsts + tracks.lengths
    return [
        (index, x[firsts[track] : ends[track]], y[firsts[track] : ends[track]])
        for index, event in enumerate(found.events)
        if event.kind == "sines"
        for track in event.tracks
    ]


def event_at(scene: bpy.types.Scene, view: View, x: float, y: float) -> int | None:
    """The index of the event whose track or onset is nearest, or else of the transient under the pointer."""
    reach = _PICK_PIXELS * ui_scale()
    near = [
        (float(((xs - x) ** 2 + (ys - y) ** 2).min()) ** 0.5, index)
        for index, xs, ys in track_points(scene, view)
    ]
    for index, event in enumerate(analysis_of(scene).events):
        if event.kind == "TRANSIENT":
            onset = view.x_at(event.start_seconds)
            near.append(
                (min(abs(onset - x), reach if onset <= x <= view.x_at(event.end_seconds) else 1e9), index)
            )
    distance, index = min(near, default=(1e9, 0))
    return index if distance <= reach else None
