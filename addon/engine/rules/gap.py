"""The time before a hit that whole motifs leave empty, and the place in the expression for a bridge."""

from fractions import Fraction
from typing import NamedTuple

from ..errors import CuesmithError
from ..expression.arrange import arrange
from ..expression.names import match_name, quote_name
from ..expression.nodes import Alternatives, Counts, HitMark, Layers
from ..expression.plan import Plan
from ..fitting.request import FitRequest
from ..fitting.solutions import SolutionSpace
from ..score.model import Motif
from .score.tune import pitched_notes

LEAST_BRIDGE_BEATS = 2
"""An arrangement that leaves less gives up a repeat, where it can."""
MAX_BRIDGE_BEATS = 256
_SHORTEST_BEATS = Fraction(1, 4)
_TICKS_A_BEAT = 960


class Gap(NamedTuple):
    section: int
    counts: Counts
    """The arrangement that leaves this gap."""
    beats: Fraction
    """At the wanted tempo."""
    before: Motif
    after: Motif


def section_up_to(plan: Plan, hit_name: str | None) -> int:
    if hit_name is None:
        return len(plan.sections) - 1
    placed = match_name(hit_name, plan.hit_names)
    if placed is None:
        raise CuesmithError(
            f"Write @{quote_name(hit_name)} in the expression first, to show where the bridge is to end."
        )
    return plan.hit_names.index(placed)


def _target_beats(plan: Plan, request: FitRequest, section: int) -> float:
    times = {hit.name: hit.seconds for hit in request.hits}
    edges = [0.0, *(times[match_name(name, times) or name] for name in plan.hit_names), request.seconds]
    start, end = map(request.tempo.seconds_to_beats, edges[section : section + 2])
    return end - start


def _likely_counts(plan: Plan, request: FitRequest, section: int) -> Counts:
    """Counts that say what plays around a section. The cue may have no fit yet, for want of this bridge."""
    counts = plan.counts_from({**request.preferred, **request.pinned})
    for other in plan.sections[max(0, section - 1) : section + 2]:
        is_chosen = all(plan.unknowns[index].key in request.preferred for index in other.unknowns)
        if other.index != section and not is_chosen:
            beats = max(0.0, _target_beats(plan, request, other.index))
            space = SolutionSpace(
                plan, other.index, beats, 0, 2 * beats, pinned=request.pinned, counts=counts
            )
            counts = next((solution.counts for solution in space), counts)
    return counts


def _fullest_counts(plan: Plan, request: FitRequest, section: int, target_beats: float) -> Counts:
    others = _likely_counts(plan, request, section)
    for spare_beats in (LEAST_BRIDGE_BEATS, _SHORTEST_BEATS):
        most = target_beats - spare_beats + 1e-9
        if most >= 0:
            space = SolutionSpace(plan, section, most, 0, most, pinned=request.pinned, counts=others)
            for solution in space.ranked(1):
                return solution.counts
    label = plan.sections[section].label
    raise CuesmithError(f"From {label}, the music already fills the time: there is no room for a bridge.")


def _neighbours(plan: Plan, counts: Counts, section: int) -> tuple[Motif, Motif]:
    """The music just before and after the end of a section. Where one is missing, the other stands in."""
    score = arrange(plan, counts)
    edge = sum(plan.length_beats(counts, index) for index in range(section + 1))
    blocks = [block for block in score.blocks if not block.layer]
    nearest = [
        *[block for block in blocks if block.start_beats < edge][-1:],
        *[block for block in blocks if block.start_beats >= edge][:1],
    ]
    motifs = []
    for block in nearest:
        start, length = block.start_beats, block.length_beats
        inside = (note for note in score.notes if 0 <= note.start_beats - start < length)
        notes = tuple(note._replace(start_beats=note.start_beats - start) for note in inside)
        metre = next(bar.metre for bar in reversed(score.bars) if bar.start_beats <= start)
        if pitched_notes(motif := Motif(block.motif, length, notes, metre)):
            motifs.append(motif)
    if not motifs:
        raise CuesmithError(
            "A bridge needs a tune to start from or lead to, and there is none beside the gap."
        )
    return motifs[0], motifs[-1]


def gap_before(plan: Plan, request: FitRequest, hit_name: str | None) -> Gap:
    """The gap before a hit that the expression names, or with None before the end of the cue."""
    section = section_up_to(plan, hit_name)
    target_beats = _target_beats(plan, request, section)
    counts = _fullest_counts(plan, request, section, target_beats)
    beats = Fraction(round(target_beats * _TICKS_A_BEAT), _TICKS_A_BEAT) - plan.length_beats(counts, section)
    if beats > MAX_BRIDGE_BEATS:
        raise CuesmithError(
            f"The gap is {float(beats):.0f} beats long, and a bridge {MAX_BRIDGE_BEATS} at most. "
            "Let a motif repeat before it, with *."
        )
    return Gap(section, counts, beats, *_neighbours(plan, counts, section))


def with_bridge(plan: Plan, section: int, motif_name: str) -> str:
    """The expression, with a motif at the end of a section."""
    name = quote_name(motif_name)
    marks = sorted(node.start for node in plan.tree.walk() if isinstance(node, HitMark))
    if section < len(marks):
        return f"{plan.text[: marks[section]].rstrip()} {name} {plan.text[marks[section] :]}".lstrip()
    text = plan.text.strip()
    return f"({text}) {name}" if isinstance(plan.tree, Alternatives | Layers) else f"{text} {name}"
