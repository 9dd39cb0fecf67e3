"""Notes to stereo: each voice through its instrument, level and pan, and all of them through one hall."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from ..job import Job, Progress, job_seconds, no_progress
from ..score.model import Piece, TimedNote, perform
from .blocks import Blocks, overlap_add, silence
from .catalog import BUILT_IN_LABELS, CLICK, bank_and_program, check_instrument, nearest_built_in
from .controls import Control
from .instruments.player import BuiltInPlayer
from .pan import panned
from .reverb import add_reverb
from .settings import DEFAULT_REVERB

NotePlayer = Callable[[TimedNote], np.ndarray]


def mix_piece(
    piece: Piece,
    job: Job,
    *,
    players: Mapping[str, NotePlayer] | None = None,
    progress: Progress = no_progress,
) -> Blocks:
    return mix_notes(perform(piece), job, players=players, progress=progress)


def mix_notes(
    notes: Iterable[TimedNote],
    job: Job,
    *,
    players: Mapping[str, NotePlayer] | None = None,
    controls: Sequence[Control] = (),
    progress: Progress = no_progress,
) -> Blocks:
    rate = job["sample_rate"]
    groups = defaultdict(list)
    for note in sorted(notes):
        groups[check_instrument(note.instrument)].append(note)
    player = BuiltInPlayer(rate)
    sounds = []
    for name, group in groups.items():
        if players and name in players:
            sounds += [(round(n.start_seconds * rate), panned(players[name](n), 0), 1.0) for n in group]
            continue
        bank, program = bank_and_program(name) or (0, 0)
        for note, sound in zip(
            group, player.sounds(name if name in BUILT_IN_LABELS else nearest_built_in(program, bank), group)
        ):
            first = round(note.start_seconds * rate)
            sounds += [
                (first, sound.samples, sound.gain),
                (first + len(sound.samples), sound.ending, sound.gain),
            ]
    sounds.append((round(job_seconds(job) * rate) - 1, silence(1), 1.0))
    sounds.sort(key=lambda sound: sound[0])
    blocks = (silence() if block is None else block for block in overlap_add(sounds))
    return add_reverb(blocks, rate, 0 if CLICK in groups else DEFAULT_REVERB)
