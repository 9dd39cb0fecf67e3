"""Plays notes that belong to no cue, such as a whole MIDI song, into an audio file."""

from collections.abc import Sequence
from pathlib import Path

from ..audio.controls import Control
from ..audio.files import write_audio
from ..audio.master import master
from ..audio.mixer import mix_notes
from ..errors import LimitError
from ..job import Job, Progress, file_reference, no_progress
from ..score.model import TimedNote

MAX_HOURS = 3


def write_notes(
    path: str | Path,
    notes: Sequence[TimedNote],
    seconds: float,
    *,
    sample_rate: int,
    soundfont: Path | None = None,
    controls: Sequence[Control] = (),
    progress: Progress = no_progress,
) -> None:
    """Write at least `seconds` of audio, on the built-in instruments unless a SoundFont is given."""
    if seconds > MAX_HOURS * 3600:
        raise LimitError(f"The music lasts {seconds / 3600:.3g} hours, past the limit of {MAX_HOURS} hours.")
    mix = {"instruments": "ALL_SAMPLED", "soundfont": file_reference(soundfont)} if soundfont else {}
    job: Job = {"sample_rate": sample_rate, "seconds": seconds, "mix": mix}
    write_audio(path, master(mix_notes(notes, job, controls=controls, progress=progress), job), sample_rate)
