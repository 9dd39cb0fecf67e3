"""Finds the parts of a pack in music that a person arranged."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

from ..expression.transforms import is_pitched
from ..score.model import Block, Motif, Score
from ..score.pitch import PITCH_CLASS_NAMES

_MAX_PARTS_A_ROLE = 64


def score_parts(score: Score) -> dict[str, list[Motif]]:
    """What comes before the first repeated part is the intro, and what follows the last is the ending.

    Each different thing between them is a loop, with its layers and transformations worked in.
    """
    blocks = [block for block in score.blocks if block.layer == 0 and block.length_beats]
    repeated = [index for index, block in enumerate(blocks) if block.part is not None]
    first, stop = (repeated[0], repeated[-1] + 1) if repeated else (0, max(1, len(blocks) - 1))
    loops: dict[tuple, Motif] = {}
    for block in blocks[first:stop]:
        if len(loops) < _MAX_PARTS_A_ROLE:
            motif = _excerpt(score, [block], block.motif)
            loops.setdefault(motif[1:], motif)
    return {
        "intro": [_excerpt(score, blocks[:first], "intro")] if first else [],
        "loop": list(loops.values()),
        "ending": [_excerpt(score, blocks[stop:] or blocks[-1:], "ending")],
    }


def _excerpt(score: Score, blocks: Sequence[Block], name: str) -> Motif:
    start, end = blocks[0].start_beats, blocks[-1].start_beats + blocks[-1].length_beats
    first, stop = (bisect_left(score.notes, at, key=lambda note: note.start_beats) for at in (start, end))
    notes = (note._replace(start_beats=note.start_beats - start) for note in score.notes[first:stop])
    metre = next(bar.metre for bar in reversed(score.bars) if bar.start_beats <= start)
    return Motif(name, end - start, tuple(sorted(notes)), metre)


def likely_key(ending: Motif, music: Sequence[Motif]) -> str:
    """The ending's last low note, and whichever of its thirds is heard for longer."""
    pitched = [note for note in ending.notes if is_pitched(note)]
    if not pitched:
        return "C major"
    last = max(note.start_beats for note in pitched)
    tonic = round(min(note.pitch for note in pitched if note.start_beats + note.length_beats > last)) % 12
    beats: Counter[int] = Counter()
    for note in (note for motif in music for note in motif.notes if is_pitched(note)):
        beats[(round(note.pitch) - tonic) % 12] += round(note.length_beats * 12)
    return f"{PITCH_CLASS_NAMES[tonic]} {'minor' if beats[3] > beats[4] else 'major'}"
