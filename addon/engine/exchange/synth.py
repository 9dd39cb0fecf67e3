"""Plays a whole MIDI song, with its pitch bend and controllers."""

from pathlib import Path

from ..audio.files import write_audio
from ..audio.master import master
from ..audio.mixer import mix_notes
from ..errors import CuesmithError, LimitError
from ..job import Job, Progress, file_reference, no_progress
from .midi_song import MidiSong

MAX_SONG_HOURS = 3


def write_song(
    path: str | Path,
    song: MidiSong,
    *,
    sample_rate: int,
    soundfont: Path | None = None,
    progress: Progress = no_progress,
) -> None:
    """Write the song as audio, on the built-in instruments unless a SoundFont is given."""
    if not song.voices:
        raise CuesmithError(f"The MIDI file '{song.name}' has no notes.")
    if song.seconds > MAX_SONG_HOURS * 3600:
        raise LimitError(
            f"'{song.name}' lasts {song.seconds / 3600:.1f} hours. The limit is {MAX_SONG_HOURS}."
        )
    mix = {"soundfont": file_reference(soundfont)} if soundfont else {}
    job: Job = {"sample_rate": sample_rate, "seconds": song.seconds, "mix": mix}
    notes, controls = song.performance()
    write_audio(path, master(mix_notes(notes, job, controls=controls, progress=progress), job), sample_rate)
