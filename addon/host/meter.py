"""The loudness of a cue as it was rendered."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..engine.errors import CuesmithError
from . import jobs
from .sounds import readable_path, sound_reference


class Reading(NamedTuple):
    loudness_lufs: float
    peak_db: float


_readings: dict[str, Reading] = {}


def last_reading(cue: Any) -> Reading | None:
    """The reading of the cue's present render, if it was measured since Blender started."""
    return _readings.get(cue.render.job_hash)


def measure(cue: Any, on_done: Callable[[Reading], None] | None = None) -> None:
    if cue.render.sound is None:
        raise CuesmithError(f"Cue '{cue.name}' has not been rendered yet.")
    job_hash, path = cue.render.job_hash, readable_path(sound_reference(cue.render.sound))

    def keep(result: list[float]) -> None:
        _readings[job_hash] = Reading(*result)
        if on_done:
            on_done(_readings[job_hash])

    jobs.start("audio.meter:measure_file", {"path": str(path)}, label=cue.name, on_done=keep)
