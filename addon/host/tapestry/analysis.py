"""The scene's analysis. Settings and events are stored; stems are scratch files, made again on need."""

import json
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.job import job_hash
from ...engine.tapestry.settings import ANALYSIS_SETTINGS, AnalysisSettings, analysis_settings
from .. import audition, jobs
from ..items import stored_json
from ..migrations import open_for_writing
from ..sounds import absolute_path, make_readable, scratch_folder, sound_reference
from .recordings import add_extract, packed_sound, recording_label, recording_span

if TYPE_CHECKING:
    from ...engine.tapestry.analysis import Analysis
    from ...engine.tapestry.extraction import Extract

STEM_LABELS = {"sines": "Sinusoids", "transients": "Transients", "background": "Background"}
_TASK = "tapestry.analysis:analyse"
_FIRST_VIEW_SECONDS = 60.0


def analysis_of(scene: bpy.types.Scene) -> Any:
    return scene.cuesmith.templates.analysis


def load_recording(scene: bpy.types.Scene, source: Any, *, label: str = "") -> None:
    """Take up a path, a Sound, or a sound or movie strip for analysis, with its first minute chosen."""
    open_for_writing(scene)
    span = recording_span(scene, source)
    sound = source if isinstance(source, bpy.types.Sound) else getattr(source, "sound", None)
    if sound is None:
        path = source if isinstance(source, str | Path) else source.filepath
        sound = bpy.data.sounds.load(str(absolute_path(path)), check_existing=False)
        sound.use_fake_user = False
    analysis = analysis_of(scene)
    replaced, analysis.sound = analysis.sound, sound
    if replaced is not None and not replaced.users:
        bpy.data.sounds.remove(replaced)
    seconds = min(span.end_seconds - span.start_seconds, _FIRST_VIEW_SECONDS)
    analysis.label, analysis.length_seconds = label or recording_label(source), span.file_seconds
    analysis.view_start_seconds, analysis.view_seconds = span.start_seconds, seconds
    analysis.start_seconds, analysis.end_seconds = span.start_seconds, span.start_seconds + seconds
    analysis.low_hz, analysis.high_hz = AnalysisSettings().low_hz, AnalysisSettings().high_hz
    analysis.events.clear()
    analysis.request_json = ""


def load_background_again(scene: bpy.types.Scene) -> None:
    """Make the background that the analysis left the recording to analyse."""
    label = analysis_of(scene).label
    load_recording(
        scene, packed_sound(results(scene).stem_path("background"), f"{label} background"), label=label
    )


def recording_reference(scene: bpy.types.Scene) -> dict[str, Any]:
    if analysis_of(scene).sound is None:
        raise CuesmithError("Choose a recording to analyse first.")
    return sound_reference(analysis_of(scene).sound)


def _folder(request: dict[str, Any]) -> Path:
    return scratch_folder() / f"analysis-{job_hash(request)}"


def _prepared(scene: bpy.types.Scene, request: dict[str, Any]) -> dict[str, Any]:
    file = recording_reference(scene)
    if file["digest"] != request["file"]["digest"]:
        raise CuesmithError("The recording has changed since it was analysed. Analyse it again.")
    make_readable(file)
    return request | {"file": file, "_folder": str(_folder(request))}


def start_analysis(scene: bpy.types.Scene) -> None:
    """Analyse the chosen part of the recording with the scene's settings, and list its events."""
    open_for_writing(scene)
    analysis = analysis_of(scene)
    digest = recording_reference(scene)["digest"]
    if analysis.end_seconds <= analysis.start_seconds:
        raise CuesmithError("The end of the part to analyse must come after its start.")
    settings = analysis_settings({name: getattr(analysis, name) for name in ANALYSIS_SETTINGS})
    request = {
        "file": {"digest": digest},
        "start_seconds": analysis.start_seconds,
        "seconds": analysis.end_seconds - analysis.start_seconds,
        "settings": settings._asdict(),
    }
    find_scene = jobs.scene_finder(scene)

    def finish(result: None) -> None:
        scene = find_scene()
        if analysis_of(scene).sound is not None and recording_reference(scene)["digest"] == digest:
            _list_events(analysis_of(scene), request)

    jobs.start(_TASK, _prepared(scene, request), label="Analysis", on_done=finish, key="analysis")


def _list_events(analysis: Any, request: dict[str, Any]) -> None:
    analysis.events.clear()
    for event in _read(_folder(request)).events:
        item = analysis.events.add()
        item.kind, item.hz, item.level_db = event.kind.upper(), event.hz, event.level_db
        item.start_seconds = request["start_seconds"] + event.start_seconds
        item.end_seconds, item.track_count = request["start_seconds"] + event.end_seconds, len(event.tracks)
    analysis.request_json = json.dumps(request)
    levels = [item.level_db for item in analysis.events]
    analysis.active_event_index = levels.index(max(levels)) if levels else 0


@lru_cache(maxsize=1)
def _read(folder: Path) -> "Analysis":
    from ...engine.tapestry.analysis import Analysis

    return Analysis(folder)


def analysed_request(scene: bpy.types.Scene) -> dict[str, Any]:
    """What the listed events were found with, or nothing."""
    return stored_json(analysis_of(scene).request_json)


def results_at_hand(scene: bpy.types.Scene) -> "Analysis | None":
    """For drawing: None if they would have to be worked out again."""
    from ...engine.tapestry.analysis import EVENTS_FILE

    request = analysed_request(scene)
    return _read(_folder(request)) if request and (_folder(request) / EVENTS_FILE).exists() else None


def results(scene: bpy.types.Scene) -> "Analysis":
    request = analysed_request(scene)
    if not request:
        raise CuesmithError("Analyse a recording first.")
    if results_at_hand(scene) is None:
        jobs.run_now(_TASK, _prepared(scene, request), label="Analysis")
    return _read(_folder(request))


def _extract(scene: bpy.types.Scene, part: Any) -> "Extract":
    from ...engine.tapestry.extraction import extract_event, extract_stem

    found = results(scene)
    if isinstance(part, str) and part.lower() in STEM_LABELS:
        return extract_stem(found, part.lower())
    events = list(analysis_of(scene).events)
    index = events.index(part) if part in events else part
    if not isinstance(index, int) or not 0 <= index < min(len(events), len(found.events)):
        raise CuesmithError(
            f"{part!r} is not one of the {len(events)} events, nor {' or '.join(STEM_LABELS)}."
        )
    return extract_event(found, found.events[index])


def keep_part(scene: bpy.types.Scene, part: Any, name: str = "", **settings: Any) -> Any:
    """Make a template of a listed event (or its index), or of "sines", "transients" or "background"."""
    extract = _extract(scene, part)
    word = {"sines": "tone", "transient": "hit", "background": "ambience"}[extract.kind]
    return add_extract(scene, name or f"{analysis_of(scene).label} {word}", extract, **settings)


def play_part(scene: bpy.types.Scene, part: Any) -> None:
    """Play what `keep_part` would keep of an event, or a whole stem."""
    if isinstance(part, str):
        audition.play_file(results(scene).stem_path(part))
    else:
        extract = _extract(scene, part)
        audition.play_samples(extract.samples, extract.sample_rate)


def play_selection(scene: bpy.types.Scene) -> None:
    """Play the chosen rectangle of time and frequency."""
    from ...engine.tapestry.material import read_recording
    from ...engine.tapestry.transients import band_limited

    analysis = analysis_of(scene)
    span = recording_span(scene, analysis.sound, analysis.start_seconds, analysis.end_seconds)
    seconds = min(span.end_seconds - span.start_seconds, _FIRST_VIEW_SECONDS)
    samples, rate = read_recording(str(span.path), start_seconds=span.start_seconds, seconds=seconds)
    audition.play_samples(band_limited(samples, rate, analysis.low_hz, analysis.high_hz), rate)
