"""The task that writes a cue's files for a DAW, a player or a mixer.

They all start on the cue's first beat, even between two frames, so they line up. The arguments:

job             prepared for rendering
title           the cue's name
paths           by kind: "MIDI", "MUSICXML", "MIX", "CLICK", and for "STEMS" a folder
overwrite       whether files that exist may be replaced
count_in_bars   of the click track
start_frames    the cue's start in frames of timecode, exact, as text
drop_frame      whether that timecode drops frames
"""

from fractions import Fraction
from pathlib import Path
from typing import Any

from ..audio.click_track import write_click_track
from ..audio.curves import Curve
from ..audio.files import write_audio
from ..audio.settings import VoiceSettings, heard_voices, voice_settings
from ..audio.stems import stem_paths, write_stems
from ..errors import FileError
from ..job import Job, Progress
from ..render import compose, render_blocks, template_players
from ..score.model import Piece
from ..timing.timecode import Timecode
from .broadcast_wave import stamp_start
from .midi_writer import write_midi
from .musicxml.writer import write_musicxml


def export_cue(arguments: dict[str, Any], progress: Progress) -> dict[str, Any]:
    """Returns the "paths" written, and the "rounded_notes" of the MusicXML."""
    job, title, paths = arguments["job"], arguments["title"], arguments["paths"]
    written = [path for kind, path in paths.items() if kind != "STEMS"]
    piece = _as_mixed(compose(job), job) if set(paths) != {"MIX"} else None
    if piece and "STEMS" in paths:
        voices = dict.fromkeys(note.voice for note in piece.score.notes)
        written += map(str, stem_paths(paths["STEMS"], title, voices))
    for path in () if arguments["overwrite"] else written:
        if Path(path).exists():
            raise FileError(f"'{path}' already exists. Choose another folder, or allow replacing files.")
    timecode = Timecode(Fraction(job["frame_rate"]), drop_frame=arguments["drop_frame"])
    start_frames = Fraction(arguments["start_frames"])

    def stamp(path: str | Path, early_seconds: float = 0.0) -> None:
        seconds = start_frames / timecode.frame_rate - Fraction(early_seconds)
        if Path(path).suffix.lower() == ".wav":
            day_seconds = timecode.frames_a_day / timecode.frame_rate
            stamp_start(path, round(seconds % day_seconds * job["sample_rate"]), title)

    rounded_notes = 0
    for index, (kind, path) in enumerate(paths.items()):

        def step(share: float, index: int = index) -> None:
            progress((index + share) / len(paths))

        if piece is None or kind == "MIX":
            write_audio(path, render_blocks(job, step), job["sample_rate"])
            stamp(path)
        elif kind == "STEMS":
            for stem in write_stems(
                piece, job, path, prefix=title, players=template_players(job), progress=step
            ):
                stamp(stem)
        elif kind == "CLICK":
            stamp(
                path,
                write_click_track(piece, job, path, count_in_bars=arguments["count_in_bars"], progress=step),
            )
        elif kind == "MUSICXML":
            rounded_notes = write_musicxml(path, piece, title=title)
        else:
            write_midi(
                path, piece, title=title, balance=_opening_balance(job), start=(timecode, start_frames)
            )
    return {"paths": written, "rounded_notes": rounded_notes}


def _as_mixed(piece: Piece, job: Job) -> Piece:
    """Without the muted voices, and with the others on the instruments that the mix gives them."""
    settings, unset = voice_settings(job), VoiceSettings("")
    heard = heard_voices(job, (note.voice for note in piece.score.notes))
    notes = (
        note._replace(instrument=settings.get(note.voice, unset).instrument or note.instrument)
        for note in piece.score.notes
        if note.voice in heard
    )
    return piece._replace(score=piece.score._replace(notes=tuple(notes)))


def _opening_balance(job: Job) -> dict[str, tuple[float, float]]:
    return {
        name: (float(Curve(voice.level_db).at(0.0)), float(Curve(voice.pan).at(0.0)))
        for name, voice in voice_settings(job).items()
    }
