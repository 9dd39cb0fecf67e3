"""Plays sound at once, through Blender's own audio library, without touching the timeline."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy

from ..engine.errors import CuesmithError
from ..engine.job import Job, job_hash
from ..engine.score.model import Motif, Piece, Score
from ..engine.timing.tempo import TempoCurve
from . import jobs
from .cues import active_cue
from .mix import audition_mix
from .motifs import describe_material
from .sounds import make_readable, scratch_folder
from .tempo import wanted_tempo
from .timing import cue_timing

if TYPE_CHECKING:
    import numpy as np

JOB_KEY = "audition"
_DEFAULT_BPM = 120.0
_WATCH_SECONDS = 0.25
_device: Any = None
_handle: Any = None


def _aud() -> Any:
    try:
        import aud
    except ImportError:
        raise CuesmithError("This build of Blender has no audio module, so it cannot audition.") from None
    return aud


def _opened_device() -> Any:
    global _device
    aud = _aud()
    try:
        _device = _device or aud.Device()
    except aud.error as error:
        raise CuesmithError(f"Cannot play sound: {error}") from None
    return _device


def _play(sound: Any, start_seconds: float = 0.0) -> None:
    global _handle
    aud = _aud()
    stop()
    try:
        _handle = _opened_device().play(sound)
        if start_seconds:
            _handle.position = start_seconds
    except aud.error as error:
        raise CuesmithError(f"Cannot play sound: {error}") from None
    if not bpy.app.timers.is_registered(_watch):
        bpy.app.timers.register(_watch)


def _watch() -> float | None:
    """Turns the Stop buttons back into Play when the sound ends."""
    if is_playing():
        return _WATCH_SECONDS
    jobs.redraw_sequencers()
    return None


def play_file(path: str | Path, *, start_seconds: float = 0.0) -> None:
    aud = _aud()
    _play(aud.Sound(str(path)), start_seconds)


def play_samples(samples: "np.ndarray", sample_rate: int) -> None:
    """Play an array of shape (frames, channels)."""
    import numpy as np

    aud = _aud()
    _play(aud.Sound.buffer(np.ascontiguousarray(samples, dtype=np.float32), sample_rate))


def device_sample_rate() -> int:
    """The rate at which samples are played with no resampling."""
    return int(_opened_device().rate) or 48_000  # the device "None" has no rate


def current_handle() -> Any | None:
    """Of the sound that was last started, until it is stopped."""
    return _handle


def swap_samples(samples: "np.ndarray", sample_rate: int, dropped_frames: int) -> None:
    """Go on, with no seam, in `samples`, which start `dropped_frames` into those that play now."""
    import numpy as np

    global _handle
    aud = _aud()
    sound = aud.Sound.buffer(np.ascontiguousarray(samples, dtype=np.float32), sample_rate)
    _device.lock()
    try:
        frame = round(_handle.position * sample_rate) - dropped_frames if is_playing() else 0
        replaced, _handle = _handle, _device.play(sound)
        _handle.position = (max(frame, 0) + 0.25) / sample_rate
        # Last, because a device that has nothing to play shuts its stream down.
        replaced.stop()
    finally:
        _device.unlock()


def play_job(job: Job, *, start_seconds: float = 0.0) -> None:
    """Render a prepared job to a scratch file, in the background where an operator asks, and play it."""
    path = scratch_folder() / f"audition-{job_hash(job)}.wav"

    def play(result: None = None) -> None:
        play_file(path, start_seconds=start_seconds)

    if path.exists():
        play()
    else:
        jobs.start(
            "render:render_job", {"job": job, "path": str(path)}, label="Audition", on_done=play, key=JOB_KEY
        )


def play_cue(scene: bpy.types.Scene, cue: Any) -> None:
    """Play a cue as it is set now, from the playhead if that is inside it."""
    from .pipeline import cue_job

    timing = cue_timing(scene, cue)
    seconds = timing.seconds_at(scene.frame_current)
    play_job(cue_job(scene, cue), start_seconds=float(seconds) if 0 < seconds < timing.seconds else 0.0)


def play_motif(scene: bpy.types.Scene, motif: Motif, *, bpm: float | None = None) -> None:
    """Play notes, stored as a motif or not, with the active cue's instruments and, by default, its tempo."""
    import numpy as np

    from ..engine.render import render_piece

    if bpm is None:
        cue = active_cue(scene)
        bpm = wanted_tempo(cue).bpm_at(0) if cue else _DEFAULT_BPM
    names = [motif.name] if motif.name in scene.cuesmith.motifs else []
    instruments = " ".join({note.instrument for note in motif.notes})
    job = {
        "sample_rate": scene.render.ffmpeg.audio_mixrate,
        "seconds": str(float(motif.length_beats) * 60 / bpm),
        "seed": 0,
        "source": describe_material(scene, names, instruments),
        "mix": audition_mix(scene, {note.instrument for note in motif.notes}),
    }
    make_readable(job)
    piece = Piece(Score(motif.length_beats, motif.notes), TempoCurve.constant(bpm))
    play_samples(np.concatenate(list(render_piece(piece, job))), scene.render.ffmpeg.audio_mixrate)


def is_playing() -> bool:
    if _handle is None:
        return False
    aud = _aud()
    return bool(_handle.status == aud.STATUS_PLAYING)


def is_under_way() -> bool:
    """Whether something plays, or is being rendered to be played."""
    return is_playing() or any(task.key == JOB_KEY for task in jobs.running())


def stop() -> None:
    global _handle
    jobs.cancel(key=JOB_KEY)
    if _handle is not None:
        _handle.stop()
        _handle = None


def unregister() -> None:
    global _device
    stop()
    _device = None
    if bpy.app.timers.is_registered(_watch):
        bpy.app.timers.unregister(_watch)
