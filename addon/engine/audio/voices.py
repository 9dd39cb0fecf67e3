"""Which voices a job has, for the mixer's list. No numpy."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from ..job import Job, Progress
from ..motifs import job_motifs
from ..render import compose
from ..score.model import Note


def _instruments_by_voice(notes: Iterable[Note]) -> dict[str, list[str]]:
    voices: dict[str, dict[str, None]] = defaultdict(dict)
    for note in notes:
        voices[note.voice][note.instrument] = None
    return {name: list(instruments) for name, instruments in voices.items()}


def motif_voices(job: Job) -> dict[str, list[str]]:
    """The voices of a score cue's motifs, each with its instruments. It needs no fit."""
    return _instruments_by_voice(note for motif in job_motifs(job).values() for note in motif.notes)


def composed_voices(arguments: dict[str, Any], progress: Progress) -> dict[str, list[str]]:
    """The task that finds the voices of `arguments["job"]` by running its script."""
    return _instruments_by_voice(compose(arguments["job"]).score.notes)
