"""One file for each voice. Together they add up to the cue as it is rendered, from its first beat."""

from collections.abc import Iterable, Mapping
from itertools import chain, repeat
from pathlib import Path

import numpy as np

from ..errors import CuesmithError
from ..files import safe_stem
from ..job import Job, Progress, no_progress
from ..score.model import Piece, perform
from .blocks import Blocks, even_blocks, silence
from .files import write_audio
from .master import master_with_gains
from .mixer import NotePlayer, mix_notes
from .settings import heard_voices
from .spool import spooled


def write_stems(
    piece: Piece,
    job: Job,
    folder: str | Path,
    *,
    prefix: str = "",
    players: Mapping[str, NotePlayer] | None = None,
    progress: Progress = no_progress,
) -> list[Path]:
    """Write each voice that is heard, with its reverb, as a float WAV as long as the mix."""
    notes = perform(piece)
    voices = heard_voices(job, (note.voice for note in notes))
    if not voices:
        raise CuesmithError("There are no stems to write: the cue has no notes, or every voice is muted.")

    def mixed(pass_index: int, wanted: list[str]) -> Blocks:
        return mix_notes(
            [note for note in notes if note.voice in wanted],
            job,
            players=players,
            tempo=piece.tempo,
            progress=lambda share: progress((pass_index + share) / (len(voices) + 1)),
        )

    paths = stem_paths(folder, prefix, voices)
    mastered = master_with_gains(mixed(0, voices), job)
    with spooled(np.broadcast_to(gain, len(block)) for block, gain in mastered) as gains:
        for index, (voice, path) in enumerate(zip(voices, paths, strict=True)):
            stem = _with_gains(mixed(index + 1, [voice]), gains)
            write_audio(path, stem, job["sample_rate"])
    return paths


def stem_paths(folder: str | Path, prefix: str, voices: Iterable[str]) -> list[Path]:
    """A file name for each voice, distinct even where letter case does not count."""
    names: dict[str, str] = {}
    for voice in voices:
        base = "-".join(safe_stem(part) for part in (prefix, voice) if part) or "voice"
        name, number = base, 1
        while name.casefold() in names:
            number += 1
            name = f"{base}-{number}"
        names[name.casefold()] = name
    return [Path(folder) / f"{name}.wav" for name in names.values()]


def _with_gains(blocks: Blocks, gains: Iterable[np.ndarray]) -> Blocks:
    endless = even_blocks(chain(blocks, repeat(silence())))
    for gain, block in zip(gains, endless, strict=False):
        yield block[: len(gain)] * gain[:, None]
