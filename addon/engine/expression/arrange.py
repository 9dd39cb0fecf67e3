"""From a plan and its counts to a score."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import count

from ..errors import LimitError
from ..score.model import Bar, Block, Motif, Note, Score
from .checks import MAX_MOTIFS_PLAYED
from .lengths import bar_lines, inner_unit, length_ticks, pass_turns, played_children, to_ticks
from .nodes import Alternatives, Layers, Node, Play, Repeat, Transform
from .plan import Plan
from .transforms import transform_notes

MAX_NOTES = 1_000_000


class _Arranger:
    """Writes notes and blocks at `position`, which counts the plan's ticks."""

    def __init__(self, plan: Plan, counts: Sequence[int]) -> None:
        self.notes: list[Note] = []
        self.blocks: list[Block] = []
        self.position = 0
        self._counts = counts
        self._ticks_per_beat = plan.ticks_per_beat
        self._layer = self._top_layer = 0

    def _beats(self, ticks: int) -> Fraction:
        return Fraction(ticks, self._ticks_per_beat)

    def play(self, node: Node, turn: int, unit: int, part: int | None, end: int) -> None:
        """`end` is where a repeat that fills a layer has to stop."""
        if isinstance(node, Repeat | Alternatives) and part is None:
            part = node.unknown
        if isinstance(node, Play):
            self._play_motif(node.motif, unit, part)
        elif isinstance(node, Layers):
            self._play_layers(node, turn, unit, part, end)
        elif isinstance(node, Transform):
            self._play_transformed(node, turn, unit, part, end)
        elif isinstance(node, Repeat) and node.fills:
            self._fill(node, turn, unit, part, end)
        elif isinstance(node, Repeat):
            for own_turn in pass_turns(node, self._counts, turn):
                before = self.position
                self.play(node.children[0], own_turn, unit, part, end)
                if self.position == before and not node.children[0].varies:
                    break
        else:
            children = played_children(node, self._counts, turn)
            for index, child in enumerate(children):
                after = children[index + 1 :] if child.fills else ()
                kept_ticks = sum(length_ticks(later, self._counts, turn, unit) for later in after)
                self.play(child, turn, unit, part, end - kept_ticks)

    def _play_motif(self, motif: Motif, unit: int, part: int | None) -> None:
        if len(self.notes) + len(motif.notes) > MAX_NOTES or len(self.blocks) >= MAX_MOTIFS_PLAYED:
            raise LimitError(f"A cue can play {MAX_NOTES:,} notes and {MAX_MOTIFS_PLAYED:,} motifs at most.")
        start, ticks = self._beats(self.position), to_ticks(motif.length_beats, unit)
        notes: Iterable[Note] = motif.notes
        if unit != self._ticks_per_beat:
            factor = self._beats(unit)
            notes = (Note(note.start_beats * factor, note.length_beats * factor, *note[2:]) for note in notes)
        self.notes += (Note(start + note.start_beats, *note[1:]) for note in notes)
        self.blocks.append(Block(motif.name, start, self._beats(ticks), part, self._layer))
        self.position += ticks

    def _play_layers(self, node: Layers, turn: int, unit: int, part: int | None, end: int) -> None:
        start, own_layer, top_before = self.position, self._layer, self._top_layer
        self._top_layer = own_layer
        if not node.fills:
            end = start + length_ticks(node, self._counts, turn, unit)
        self.play(node.children[0], turn, unit, part, end)
        for layer in node.children[1:]:
            self._layer = self._top_layer = self._top_layer + 1
            self.position, marks = start, self._marks()
            self.play(layer, turn, unit, part, end)
            self._cut(marks, end)
        self.position, self._layer = max(start, end), own_layer
        self._top_layer = max(self._top_layer, top_before)

    def _fill(self, node: Repeat, turn: int, unit: int, part: int | None, end: int) -> None:
        marks = self._marks()
        end = max(end, self.position)
        for own_turn in count():
            if self.position >= end or own_turn == node.max:
                break
            self.play(node.children[0], own_turn if node.counts_passes else turn, unit, part, end)
        self._cut(marks, end)
        self.position = min(self.position, end)

    def _play_transformed(self, node: Transform, turn: int, unit: int, part: int | None, end: int) -> None:
        first_note, first_block = self._marks()
        start_beats = self._beats(self.position)
        self.play(node.children[0], turn, inner_unit(node, turn, unit), part, end)
        end_beats = self._beats(self.position)
        self.notes[first_note:] = transform_notes(node, turn, self.notes[first_note:], start_beats, end_beats)
        if node.function == "reverse":
            self.blocks[first_block:] = [
                block._replace(start_beats=start_beats + end_beats - block.start_beats - block.length_beats)
                for block in self.blocks[first_block:]
            ]

    def _marks(self) -> tuple[int, int]:
        return len(self.notes), len(self.blocks)

    def _cut(self, marks: tuple[int, int], end: int) -> None:
        """Silence, from `end` on, all that was written since `marks`."""
        if self.position <= end:
            return
        end_beats = self._beats(end)
        first_note, first_block = marks
        self.notes[first_note:] = [
            note.cut_at(end_beats) for note in self.notes[first_note:] if note.start_beats < end_beats
        ]
        self.blocks[first_block:] = [
            block._replace(length_beats=min(block.length_beats, end_beats - block.start_beats))
            for block in self.blocks[first_block:]
            if block.start_beats < end_beats
        ]


def _bars(plan: Plan, counts: Sequence[int]) -> tuple[Bar, ...]:
    """Every @hit starts a bar."""
    bars: list[Bar] = []
    start, unit = 0, plan.ticks_per_beat
    for section in plan.sections:
        lines = bar_lines(plan.footprints(counts, section.index), unit)
        bars += (Bar(Fraction(start + ticks, unit), metre) for ticks, metre in lines)
        start += section.chain.ticks(counts)
    return tuple(bars)


def _in_order(score: Score, notes: Iterable[Note], blocks: Iterable[Block]) -> Score:
    return score._replace(
        notes=tuple(sorted(notes, key=lambda note: float(note.start_beats))),
        blocks=tuple(sorted(blocks, key=lambda block: (float(block.start_beats), block.layer))),
    )


def arrange(plan: Plan, counts: Sequence[int]) -> Score:
    """The music of one solution. A block's `part` is the outermost unknown around it."""
    plan.check_counts(counts)
    arranger = _Arranger(plan, counts)
    arranger.play(plan.tree, 0, plan.ticks_per_beat, None, 0)
    score = Score(plan.length_beats(counts), (), _bars(plan, counts))
    return _in_order(score, arranger.notes, arranger.blocks)


def add_one_off(score: Score, motif: Motif, start_beats: float) -> Score:
    """`score` with `motif` played over it, on the lowest free layer above the first."""
    # A millionth of a beat is far less than a sample, and keeps the fractions small.
    start = Fraction(round(start_beats * 960_000), 960_000)
    end = start + motif.length_beats
    taken = {
        block.layer
        for block in score.blocks
        if block.start_beats < end and start < block.start_beats + block.length_beats
    }
    layer = next(layer for layer in count(1) if layer not in taken)
    notes = (note._replace(start_beats=start + note.start_beats) for note in motif.notes)
    block = Block(motif.name, start, motif.length_beats, None, layer)
    return _in_order(score, (*score.notes, *notes), (*score.blocks, block))
