"""Makes a motif of a recording."""

from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import Any

import bpy

from ..engine.errors import CuesmithError
from ..engine.score.notation_signs import MAX_BEATS
from .cues import active_cue
from .motifs import free_motif_name, new_motif
from .sounds import absolute_path, readable_path, sound_reference
from .strip_time import StripTime
from .tempo import wanted_tempo
from .timing import scene_frame_rate
from .values import checked_number

_DEFAULT_BPM = 120.0
_FEWEST_BEATS = 1 / 16


def add_loop(
    scene: bpy.types.Scene,
    name: str,
    source: Any,
    *,
    beats: float | None = None,
    start_seconds: float | None = None,
    seconds: float | None = None,
    follow_tempo: bool = True,
) -> Any:
    """Add a motif that plays a file, a Sound, or the part of a sound or movie strip between its handles.

    An empty `name` takes the file's. Without `beats`, the length is guessed from the file's name or the
    active cue's tempo. A stinger that does not `follow_tempo` plays as recorded, and rings past its beats.
    """
    if not isinstance(source, str | Path | bpy.types.bpy_struct):
        raise CuesmithError(f"A loop is made from a path, a Sound or a strip, not from {source!r}.")
    if beats is not None:
        beats = checked_number(beats, "beats", _FEWEST_BEATS, MAX_BEATS)
    own_start, own_seconds = _span_of(scene, source)
    start_seconds = own_start if start_seconds is None else checked_number(start_seconds, "start_seconds")
    seconds = own_seconds if seconds is None else checked_number(seconds, "seconds")
    heard_seconds = _heard_seconds(source, start_seconds, seconds)
    file_stem = PureWindowsPath(_file_of(source)).stem
    if beats is None:
        from ..engine.audio.loop_length import guess_beats

        cue = active_cue(scene)
        beats = guess_beats(heard_seconds, file_stem, wanted_tempo(cue).bpm_at(0) if cue else _DEFAULT_BPM)
    motif = new_motif(
        scene,
        name or free_motif_name(scene, file_stem),
        kind="LOOP",
        loop_beats=beats,
        loop_start_seconds=start_seconds,
        loop_seconds=seconds,
        loop_follows_tempo=follow_tempo,
    )
    motif.sound = _sound_of(source)
    return motif


def add_loops(scene: bpy.types.Scene, strips: list[Any]) -> list[Any]:
    """A motif for each strip, or none if any is refused."""
    for strip in strips:
        _heard_seconds(strip, *_span_of(scene, strip))
    return [add_loop(scene, "", strip) for strip in strips]


def choose_recording(motif: Any, path: str | Path) -> None:
    """Give a loop motif another file, whole. Its length in beats stays."""
    _heard_seconds(path, 0.0, 0.0)
    motif.sound, motif.loop_start_seconds, motif.loop_seconds = _sound_of(path), 0.0, 0.0


def _heard_seconds(source: Any, start_seconds: float, seconds: float) -> float:
    from ..engine.audio.loops import loop_seconds

    name = PureWindowsPath(_file_of(source)).name
    return loop_seconds(name, readable_path(sound_reference(source)), start_seconds, seconds)


def _span_of(scene: bpy.types.Scene, source: Any) -> tuple[float, float]:
    """The start and length of the part in use. A length of 0 goes to the end."""
    if getattr(source, "type", "") not in ("SOUND", "MOVIE"):
        return 0.0, 0.0
    time, scene_rate = StripTime(scene, source), float(scene_frame_rate(scene))
    rate = (source.fps or scene_rate) if source.type == "MOVIE" else scene_rate
    start, end = sorted(max(time.position_at(frame) / rate, 0.0) for frame in (time.left, time.right))
    # A strip is a whole number of frames long, and a loop rarely is.
    reaches_end = end > start + _heard_seconds(source, start, end - start + 2 / rate) - 1 / rate
    return start, 0.0 if reaches_end else end - start


def _file_of(source: Any) -> str:
    if isinstance(source, str | Path):
        return str(source)
    return getattr(getattr(source, "sound", source), "filepath", "")


def _sound_of(source: Any) -> bpy.types.Sound:
    sound = getattr(source, "sound", source)
    if isinstance(sound, bpy.types.Sound):
        return sound
    path = absolute_path(_file_of(source))
    count = len(bpy.data.sounds)
    sound = bpy.data.sounds.load(str(path), check_existing=True)
    is_new = len(bpy.data.sounds) > count
    if is_new and bpy.data.filepath and bpy.context.preferences.filepaths.use_relative_paths:
        with suppress(ValueError):  # on another drive
            sound.filepath = bpy.path.relpath(str(path))
    return sound
