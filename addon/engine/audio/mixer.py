"""Notes to stereo: each voice through its instrument, level and pan, and all of them through one hall.

Every step is linear, so voices that are mixed one at a time add up to the mix of them all.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, reduce
from operator import iadd

import numpy as np

from ..job import Job, Progress, job_seconds, no_progress
from ..score.model import Piece, TimedNote, is_loop, perform
from ..timing.tempo import TempoCurve
from .band import Band, NotePlayer
from .blocks import BLOCK_FRAMES, Blocks, SparseBlocks, overlap_add, peak, silence
from .catalog import CLICK, check_instrument
from .controls import Control, steps_of
from .curves import Curve
from .intensity import Intensity
from .pan import panned
from .reverb import hall_send, through_hall
from .settings import DEFAULT_REVERB, DEFAULT_REVERB_SECONDS, VoiceSettings, heard_voices, voice_settings

__all__ = ["NotePlayer", "mix_notes", "mix_piece"]

_SILENT = 1e-5


def mix_piece(
    piece: Piece,
    job: Job,
    *,
    players: Mapping[str, NotePlayer] | None = None,
    progress: Progress = no_progress,
) -> Blocks:
    """The stereo blocks of `piece`: at least as long as the cue, and on until the last note has rung out."""
    return mix_notes(perform(piece), job, players=players, tempo=piece.tempo, progress=progress)


def mix_notes(
    notes: Iterable[TimedNote],
    job: Job,
    *,
    players: Mapping[str, NotePlayer] | None = None,
    controls: Sequence[Control] = (),
    tempo: TempoCurve | None = None,
    progress: Progress = no_progress,
) -> Blocks:
    """As `mix_piece`, for notes in clock time. Loops follow `tempo` from beat to beat if it is given."""
    band, intensity, settings = Band(job, players or {}, tempo), Intensity(job), voice_settings(job)
    spelling = cache(lambda name: name if name in (players or ()) else check_instrument(name))
    parts: dict[tuple[str, str], list[TimedNote]] = defaultdict(list)
    played = intensity.played(sorted(notes))
    heard = set(heard_voices(job, (note.voice for note in played)))
    for note in played:
        voice = settings.get(note.voice) or settings.setdefault(note.voice, VoiceSettings(note.voice))
        if voice.name in heard:
            parts[voice.name, spelling(voice.instrument or note.instrument)].append(note)

    channels = []
    for (name, instrument), part in parts.items():
        voice = settings[name]
        own_controls = [control for control in controls if control.voice == voice.name]
        dry = overlap_add(band.play(instrument, part, own_controls))
        placed = _placed(dry, voice, own_controls, intensity.layer_gain(voice), job)
        channels.append((placed, _reverb_send(voice, instrument, job)))
    cue_frames = round(job_seconds(job) * job["sample_rate"])
    decay_seconds = job.get("mix", {}).get("reverb_seconds", DEFAULT_REVERB_SECONDS)
    return _ended(through_hall(_summed(channels), job["sample_rate"], decay_seconds), cue_frames, progress)


def _reverb_send(voice: VoiceSettings, instrument: str, job: Job) -> float:
    if instrument == CLICK:
        return 0.0
    if voice.reverb is not None:
        return voice.reverb
    return 0.0 if is_loop(instrument) else job.get("mix", {}).get("reverb", DEFAULT_REVERB)


def _placed(
    blocks: SparseBlocks, voice: VoiceSettings, controls: Sequence[Control], layer_gain: Curve, job: Job
) -> SparseBlocks:
    """`blocks` at the voice's level and pan."""
    level_db, pan = Curve(voice.level_db), Curve(voice.pan)
    control_gain = Curve.from_steps(steps_of(controls, "gain"), 1.0)
    control_pan = Curve.from_steps(steps_of(controls, "pan"), 0.0)
    for index, block in enumerate(blocks):
        span = (index * BLOCK_FRAMES, BLOCK_FRAMES, job["sample_rate"])
        gain = 10 ** (level_db.over(*span) / 20) * layer_gain.over(*span) * control_gain.over(*span)
        if block is None or not gain.any():
            yield None
            continue
        if np.any(gain != 1):
            block *= gain[:, None]
        yield panned(block, pan.over(*span) + control_pan.over(*span))


def _summed(channels: list[tuple[SparseBlocks, float]]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The dry stereo sum and the mono sum that goes to the hall, block by block."""
    ended = np.empty(0)
    while channels:
        by_send: dict[float, np.ndarray] = {}
        playing = []
        for blocks, send in channels:
            block = next(blocks, ended)
            if block is ended:
                continue
            playing.append((blocks, send))
            if block is not None and by_send.setdefault(send, block) is not block:
                by_send[send] += block
        channels = playing
        sent = [hall_send(block, send) for send, block in by_send.items() if send]
        yield reduce(iadd, by_send.values() or [silence()]), reduce(iadd, sent or [silence()[:, 0]])


def _ended(blocks: Blocks, cue_frames: int, progress: Progress) -> Blocks:
    """`blocks` without the silence at their end, but never shorter than the cue."""
    position = 0
    quiet: list[np.ndarray] = []
    for block in blocks:
        keep = min(max(cue_frames - position, 0), len(block))
        if peak(block[keep:]) > _SILENT:
            keep = int(np.flatnonzero(np.abs(block).max(axis=1) > _SILENT)[-1]) + 1
        if keep:
            yield from quiet
            yield block[:keep]
            quiet = []
        if keep < len(block):
            quiet.append(block[keep:])
        position += len(block)
        progress(min(position / max(cue_frames, 1), 1.0))
    for start in range(position, cue_frames, BLOCK_FRAMES):
        yield silence(min(BLOCK_FRAMES, cue_frames - start))
    progress(1.0)
