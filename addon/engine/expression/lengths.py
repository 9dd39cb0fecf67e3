"""How long the parts of an expression last, in ticks: whole numbers, `unit` of them to the beat.

A stretch plays its music at a larger `unit`. `turn` numbers the passes of the nearest repeat from 0.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from ..score.model import Metre
from .nodes import Alternatives, Cycle, Layers, Node, Play, Repeat, Transform

Footprint = tuple[int, Metre]
"""The ticks and the metre of one playing of a motif."""


def to_ticks(beats: Fraction, unit: int) -> int:
    return beats.numerator * unit // beats.denominator


def is_stretch(node: Node) -> bool:
    return isinstance(node, Transform) and node.function == "stretch"


def ticks_per_beat(node: Node) -> int:
    """A unit in which every length and every bar in `node` is a whole number."""
    if isinstance(node, Play):
        return math.lcm(node.motif.length_beats.denominator, node.motif.metre.bar_beats.denominator)
    unit = math.lcm(*map(ticks_per_beat, node.children))
    if isinstance(node, Transform) and is_stretch(node):
        unit *= math.lcm(*(amount.denominator for amount in (*node.values, node.step)))
    return unit


def grain_ticks(node: Node, unit: int) -> int:
    """A number that divides the length of `node` on every pass."""
    if isinstance(node, Play):
        return to_ticks(node.motif.length_beats, unit)
    if isinstance(node, Transform) and is_stretch(node):
        unit = math.gcd(*(to_ticks(amount, unit) for amount in (*node.values, node.step)))
    return math.gcd(*(grain_ticks(child, unit) for child in node.children))


def pass_turns(node: Repeat, counts: Sequence[int], turn: int) -> Sequence[int]:
    """The turn of each pass of a repeat. One that only fills a layer takes no room of its own."""
    count = 0 if node.fills else node.min if node.unknown is None else counts[node.unknown]
    return range(count) if node.counts_passes else [turn] * count


def played_children(node: Node, counts: Sequence[int], turn: int) -> tuple[Node, ...]:
    if isinstance(node, Alternatives):
        return (node.children[counts[node.unknown]],)
    if isinstance(node, Cycle):
        return (node.children[turn % len(node.children)],)
    return node.children


def inner_unit(node: Node, turn: int, unit: int) -> int:
    return to_ticks(node.amount(turn), unit) if isinstance(node, Transform) and is_stretch(node) else unit


def length_ticks(node: Node, counts: Sequence[int], turn: int, unit: int) -> int:
    if isinstance(node, Play):
        return to_ticks(node.motif.length_beats, unit)
    if isinstance(node, Repeat):
        body, turns = node.children[0], pass_turns(node, counts, turn)
        if body.varies:
            return sum(length_ticks(body, counts, each, unit) for each in turns)
        return len(turns) * length_ticks(body, counts, 0, unit)
    if isinstance(node, Layers):
        layers = node.children[:1] if node.follows_first else node.children
        return max(length_ticks(layer, counts, turn, unit) for layer in layers)
    unit = inner_unit(node, turn, unit)
    return sum(length_ticks(child, counts, turn, unit) for child in played_children(node, counts, turn))


def footprints(node: Node, counts: Sequence[int], turn: int, unit: int) -> list[Footprint]:
    """The motifs that set the length of `node`, in playing order."""
    if isinstance(node, Play):
        return [(to_ticks(node.motif.length_beats, unit), node.motif.metre)]
    if isinstance(node, Repeat):
        body, turns = node.children[0], pass_turns(node, counts, turn)
        if body.varies:
            return [each for own_turn in turns for each in footprints(body, counts, own_turn, unit)]
        return footprints(body, counts, 0, unit) * len(turns) if turns else []
    if isinstance(node, Layers):
        layers = node.children[:1] if node.follows_first else node.children
        longest = max(layers, key=lambda layer: length_ticks(layer, counts, turn, unit))
        return footprints(longest, counts, turn, unit)
    unit = inner_unit(node, turn, unit)
    children = played_children(node, counts, turn)
    found = [each for child in children for each in footprints(child, counts, turn, unit)]
    return found[::-1] if isinstance(node, Transform) and node.function == "reverse" else found


def bar_lines(motifs: Sequence[Footprint], unit: int) -> list[Footprint]:
    """The start and metre of each bar.

    Bars run on across short motifs. A new metre, or a motif of whole bars, starts on a bar line.
    """
    bars: list[Footprint] = []
    position = next_bar = bar_ticks = 0
    current = None
    for ticks, metre in motifs:
        if metre != current:
            current, bar_ticks, next_bar = metre, 4 * metre.count * unit // metre.unit, position
        elif ticks % bar_ticks == 0:
            next_bar = position
        position += ticks
        while next_bar < position:
            bars.append((next_bar, metre))
            next_bar += bar_ticks
    return bars
