"""The motifs that a pack gives to a scene."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from ..expression.transforms import in_range, is_pitched
from ..score.model import Motif
from .model import Pack

_EVERY_BAR_UP_TO = 8


class Outline(NamedTuple):
    """The names of a pack's motifs, by role. It is stored with a cue."""

    intro: list[str]
    loop: list[str]
    finale: list[str]
    turn: list[list[str]]
    """For each turn: its last bar, its last two bars, and so on up to the whole of it."""
    echo: list[str]
    """For each turn: its last half bar."""
    ending: list[str]
    sting: list[str]


def tail(motif: Motif, beats: Fraction, name: str) -> Motif:
    """The last `beats` of a motif. Notes that are held into them are struck again."""
    cut = motif.length_beats - beats
    notes = (
        note._replace(start_beats=start, length_beats=end - start)
        for note in motif.notes
        if (start := max(note.start_beats - cut, Fraction(0)))
        < (end := note.start_beats + note.length_beats - cut)
        and (note.start_beats >= cut or is_pitched(note))
    )
    return Motif(name, beats, tuple(sorted(notes)), motif.metre)


def _tails(turn: Motif, longest_loop: Motif) -> Iterator[Motif]:
    """Enough lengths to fill what whole loops leave over. A turn that is too short is led in by the loop."""
    bar, reach = turn.metre.bar_beats, max(turn.length_beats, longest_loop.length_beats)
    if turn.length_beats < reach:
        later = (note._replace(start_beats=reach + note.start_beats) for note in turn.notes)
        turn = turn._replace(length_beats=reach + turn.length_beats, notes=(*longest_loop.notes, *later))
    bars = 1
    while bars * bar < reach:
        yield tail(turn, bars * bar, f"{turn.name}_{bars}")
        bars += 1 if bars < _EVERY_BAR_UP_TO else bars // 4
    yield tail(turn, reach, f"{turn.name}_{-(-reach // bar)}")


def pack_material(pack: Pack, prefix: str, semitones: int = 0) -> tuple[Outline, Mapping[str, Motif]]:
    """The pack's motifs in another key, their names after `prefix`. With no turn, the last loop is one."""
    motifs: dict[str, Motif] = {}

    def add(motif: Motif) -> str:
        name = prefix + motif.name
        while name in motifs:
            name += "_"
        notes = (
            note._replace(pitch=in_range(note.pitch + semitones * is_pitched(note))) for note in motif.notes
        )
        motifs[name] = motif._replace(name=name, notes=tuple(notes))
        return name

    names: dict[str, list] = {
        role: [add(motif) for motif in parts] for role, parts in pack.parts.items() if role != "turn"
    }
    names["turn"], names["echo"] = [], []
    for turn in pack.parts["turn"] or [pack.parts["loop"][-1]._replace(name="turn")]:
        bar, pulse = turn.metre.bar_beats, turn.metre.pulse_beats
        tails = _tails(turn, max(pack.parts["loop"], key=lambda loop: loop.length_beats))
        names["turn"].append([add(each) for each in tails])
        half_bar = min(-(-bar // (2 * pulse)) * pulse, turn.length_beats)
        names["echo"].append(add(tail(turn, half_bar, f"{turn.name}_echo")))
    return Outline(**names), motifs
