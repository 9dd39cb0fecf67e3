"""The motifs that a pack gives to a scene."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from ..expression.transforms import in_range, is_pitched
from ..score.model import Motif
from .model import Pack

_MAX_TURN_BARS = 8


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
        bar_counts = range(1, min(-(-turn.length_beats // bar), _MAX_TURN_BARS) + 1)
        lengths = (min(count * bar, turn.length_beats) for count in bar_counts)
        names["turn"].append(
            [add(tail(turn, beats, f"{turn.name}_{at}")) for at, beats in enumerate(lengths, 1)]
        )
        half_bar = min(-(-bar // (2 * pulse)) * pulse, turn.length_beats)
        names["echo"].append(add(tail(turn, half_bar, f"{turn.name}_echo")))
    return Outline(**names), motifs
