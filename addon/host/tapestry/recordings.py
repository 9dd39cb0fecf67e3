"""Recordings as the material of templates. A template's own sound is packed into the .blend."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError, LimitError
from ...engine.files import safe_stem
from ...engine.tapestry.settings import MAX_BACKGROUND_SECONDS, MAX_TRANSIENT_SECONDS
from ...engine.tapestry.templates import plain_name
from .. import compat
from ..sounds import readable_path, sound_reference
from ..strip_time import StripTime
from ..timing import scene_frame_rate
from ..values import checked_number
from .library import new_template

if TYPE_CHECKING:
    from ...engine.tapestry.extraction import Extract


class Span(NamedTuple):
    """A part of a file that the engine can read."""

    path: Path
    start_seconds: float
    end_seconds: float
    file_seconds: float


def recording_span(
    scene: bpy.types.Scene, source: Any, start_seconds: float | None = None, end_seconds: float | None = None
) -> Span:
    """Of a path, a Sound, or a sound or movie strip. By default all of a file, or what a strip plays."""
    from ...engine.audio.files import open_audio

    if not isinstance(source, str | Path | bpy.types.Sound | compat.STRIP_TYPE):
        raise CuesmithError(f"Give a path, a Sound, or a sound or movie strip, not {source!r:.60}.")
    for name, seconds in (("start_seconds", start_seconds), ("end_seconds", end_seconds)):
        if seconds is not None:
            checked_number(seconds, name)
    path = readable_path(sound_reference(source))
    with open_audio(path) as file:
        file_seconds = file.frames / file.samplerate
    start, end = 0.0, file_seconds
    if isinstance(source, compat.STRIP_TYPE):
        time = StripTime(scene, source)
        start, end = sorted(
            time.position_at(frame) / _frame_rate(scene, source) for frame in (time.left, time.right)
        )
    start = max(start if start_seconds is None else start_seconds, 0.0)
    end = min(end if end_seconds is None else end_seconds, file_seconds)
    if not start < end:
        raise CuesmithError(
            f"'{recording_label(source)}' is {file_seconds:.2f} s long. The part from {start:g} s is empty."
        )
    return Span(path, start, end, file_seconds)


def _frame_rate(scene: bpy.types.Scene, strip: compat.Strip) -> float:
    return (strip.type == "MOVIE" and strip.fps) or float(scene_frame_rate(scene))


def recording_label(source: Any) -> str:
    """A name for what is made of it: a file's or a strip's, without the suffix."""
    name = Path(source).name if isinstance(source, str | Path) else source.name
    return plain_name(name.split(".")[0][:60]) or "Recording"


def packed_sound(path: str | Path, name: str) -> bpy.types.Sound:
    """A Sound that holds a WAV file's bytes itself."""
    sound = bpy.data.sounds.load(str(path), check_existing=False)
    sound.pack()
    sound.name, sound.use_fake_user = name, False
    # Only used if the user unpacks it.
    sound.filepath = f"//sounds/{safe_stem(name)}-{os.urandom(3).hex()}.wav"
    return sound


def add_extract(scene: bpy.types.Scene, name: str, extract: "Extract", **settings: Any) -> Any:
    """Add the template that plays `extract`."""
    import tempfile

    from ...engine.tapestry.background import require_enough

    if extract.kind == "background":
        require_enough(len(extract.samples), extract.sample_rate)
    if extract.kind == "sines":
        settings = {"root_pitch": extract.root_pitch, "note_length": "cut"} | settings
    with tempfile.TemporaryDirectory(prefix="cuesmith-") as folder:
        extract.write(Path(folder) / "template.wav")
        template = new_template(scene, name, extract.kind, **settings)
        template.sound = packed_sound(Path(folder) / "template.wav", template.name)
    return template


def add_background(
    scene: bpy.types.Scene,
    name: str,
    source: Any,
    *,
    start_seconds: float | None = None,
    end_seconds: float | None = None,
    clean: bool = False,
    **settings: Any,
) -> Any:
    """Add a background learned from up to a minute of a recording. `clean` leaves out words and events."""
    from ...engine.tapestry.ambience import ambience
    from ...engine.tapestry.extraction import Extract
    from ...engine.tapestry.material import read_recording

    span = recording_span(scene, source, start_seconds, end_seconds)
    seconds = min(span.end_seconds - span.start_seconds, MAX_BACKGROUND_SECONDS)
    samples, rate = read_recording(str(span.path), start_seconds=span.start_seconds, seconds=seconds)
    if not samples.any():
        raise CuesmithError(f"'{recording_label(source)}' is silent there, so it has no background to learn.")
    extract = Extract("background", ambience(samples, rate) if clean else samples, rate)
    return add_extract(scene, name or f"{recording_label(source)} ambience", extract, **settings)


def add_transient(
    scene: bpy.types.Scene,
    name: str,
    source: Any,
    *,
    start_seconds: float | None = None,
    end_seconds: float | None = None,
    **settings: Any,
) -> Any:
    """Add a recording, or a part of it, as a transient, with no analysis."""
    from ...engine.tapestry.extraction import as_transient
    from ...engine.tapestry.material import read_recording

    span = recording_span(scene, source, start_seconds, end_seconds)
    seconds = span.end_seconds - span.start_seconds
    if seconds > MAX_TRANSIENT_SECONDS:
        raise LimitError(f"A transient lasts at most {MAX_TRANSIENT_SECONDS} s, and this is {seconds:.1f} s.")
    extract = as_transient(*read_recording(str(span.path), start_seconds=span.start_seconds, seconds=seconds))
    return add_extract(scene, name or recording_label(source), extract, **settings)
