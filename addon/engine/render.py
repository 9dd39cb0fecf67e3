"""From a job to its audio file, for every kind of source."""

import importlib
from collections.abc import Iterator
from types import ModuleType
from typing import TYPE_CHECKING, Any

from .job import Job, Progress, no_progress
from .motifs import job_motifs
from .score.model import Piece

if TYPE_CHECKING:
    import numpy as np

# Each of these has `compose(job, motifs) -> Piece`.
NOTE_SOURCES = {"score": ".fitting.job", "tpl": ".tpl.job"}
# Each of these has `render(job, progress)`, which yields stereo blocks.
SOUND_SOURCES = {"sonograph": ".sonograph.job", "tapestry": ".tapestry.job"}


def _source(job: Job) -> ModuleType:
    return importlib.import_module((NOTE_SOURCES | SOUND_SOURCES)[job["kind"]], __package__)


def compose(job: Job) -> Piece:
    """The notes and tempo of a job whose source is one of `NOTE_SOURCES`."""
    return _source(job).compose(job, job_motifs(job))


def template_players(job: Job) -> dict[str, Any]:
    """The instruments that the job's tapestry templates make."""
    if not job["source"].get("templates"):
        return {}
    from .tapestry.instrument import note_players

    return note_players(job["source"]["templates"], job["sample_rate"], job["seed"])


def render_piece(piece: Piece, job: Job, progress: Progress = no_progress) -> Iterator["np.ndarray"]:
    """`piece` played with the job's instruments and mix."""
    from .audio.master import master
    from .audio.mixer import mix_piece

    return master(mix_piece(piece, job, players=template_players(job), progress=progress), job)


def render_blocks(job: Job, progress: Progress = no_progress) -> Iterator["np.ndarray"]:
    """The finished sound, from the start of the cue until it has rung out."""
    from .audio.master import master

    if job["kind"] in NOTE_SOURCES:
        return render_piece(compose(job), job, progress)
    return master(_source(job).render(job, progress), job)


def render_job(arguments: dict[str, Any], progress: Progress) -> None:
    """The task that writes `arguments["job"]` to `arguments["path"]`."""
    from .audio.blocks import after_lead
    from .audio.files import write_audio

    job = arguments["job"]
    write_audio(arguments["path"], after_lead(render_blocks(job, progress), job), job["sample_rate"])
