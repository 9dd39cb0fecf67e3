"""A compiled expression: its unknowns, its sections, and their lengths for any counts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..errors import CuesmithError, LimitError
from ..score.model import Motif
from .checks import MAX_MOTIFS_PLAYED, check_tree
from .durations import chain_text
from .lengths import Footprint, footprints, length_ticks, ticks_per_beat
from .names import quote_name
from .nodes import Counts, HitMark, Node, Unknown
from .parser import Parser
from .shape import Bounds, Chain, Item, build_chain, flatten

MAX_SECTION_UNKNOWNS = 64
MAX_SECTION_BEATS = 10**6
MAX_TICKS_PER_BEAT = 10**9


@dataclass(frozen=True)
class Section:
    """The music between two @hits, or between one and an end of the cue."""

    index: int
    start_hit: str | None
    end_hit: str | None
    unknowns: tuple[int, ...]
    chain: Chain
    items: tuple[Item, ...]

    @property
    def key(self) -> str:
        return "start" if self.start_hit is None else f"@{self.start_hit}"

    @property
    def label(self) -> str:
        return f"{self.start_hit or 'start'} to {self.end_hit or 'end'}"


class Plan:
    def __init__(self, text: str, tree: Node, unknowns: Sequence[Unknown], hit_names: Sequence[str]) -> None:
        self.text = text
        self.tree = tree
        self.unknowns = tuple(unknowns)
        self.hit_names = tuple(hit_names)
        self.ticks_per_beat = ticks_per_beat(tree)
        if self.ticks_per_beat > MAX_TICKS_PER_BEAT:
            raise LimitError(
                "The motifs' lengths and stretches divide the beat too finely. Use simpler ones."
            )
        groups: list[list[Item]] = [[]]
        for item in flatten(tree, self.ticks_per_beat):
            if isinstance(item.node, HitMark):
                groups.append([])
            else:
                groups[-1].append(item)
        self.sections = tuple(self._section(index, items) for index, items in enumerate(groups))

    def _section(self, index: int, items: list[Item]) -> Section:
        start_hit, end_hit = (None, *self.hit_names, None)[index : index + 2]
        unknowns = tuple(sorted(index for item in items for index in item.node.unknowns))
        if len(unknowns) > MAX_SECTION_UNKNOWNS:
            raise LimitError(f"There can be {MAX_SECTION_UNKNOWNS} open counts between two hits at most.")
        return Section(index, start_hit, end_hit, unknowns, build_chain(items, self.text), tuple(items))

    @property
    def duration_text(self) -> str:
        """The length in beats as a sum over the unknowns, such as `n1 + 2·n2 + n3 + 4`."""
        pieces = []
        for section in self.sections:
            if section.start_hit is not None:
                pieces.append(f"@{quote_name(section.start_hit)}")
            pieces.append(chain_text(section.chain, self.ticks_per_beat))
        return "  ".join(pieces)

    def keyed(self, counts: Sequence[int]) -> dict[str, int]:
        """Counts in the form that is stored, and that pins and preferences take."""
        return {unknown.key: count for unknown, count in zip(self.unknowns, counts, strict=True)}

    def counts_from(self, keyed: Mapping[str, int]) -> Counts:
        """Stored counts brought within their ranges. A missing one is at its lowest."""
        counts = (max(unknown.min, keyed.get(unknown.key, 0)) for unknown in self.unknowns)
        return tuple(
            count if unknown.max is None else min(count, unknown.max)
            for unknown, count in zip(self.unknowns, counts, strict=True)
        )

    def bounds(self, pinned: Mapping[str, int]) -> Bounds:
        """The range of each unknown, narrowed to its pin. Pins on parts that are gone mean nothing."""
        bounds = []
        for unknown in self.unknowns:
            pin = pinned.get(unknown.key)
            if pin is not None:
                _check_count(unknown, pin)
            bounds.append((unknown.min, unknown.max) if pin is None else (pin, pin))
        return bounds

    def check_counts(self, counts: Sequence[int]) -> None:
        if len(counts) != len(self.unknowns):
            raise CuesmithError(f"The expression takes {len(self.unknowns)} counts, not {len(counts)}.")
        for unknown, count in zip(self.unknowns, counts, strict=True):
            _check_count(unknown, count)

    def _sections(self, section: int | None) -> Sequence[Section]:
        return self.sections if section is None else [self.sections[section]]

    def length_beats(self, counts: Sequence[int], section: int | None = None) -> Fraction:
        """The length of one section, or of all the music."""
        ticks = sum(each.chain.ticks(counts) for each in self._sections(section))
        return Fraction(ticks, self.ticks_per_beat)

    def part_beats(
        self, counts: Sequence[int], section: int | None = None
    ) -> list[tuple[int | None, Fraction]]:
        """Each outermost part in order: the unknown that governs it (None if fixed), and its beats."""
        return [
            (_governing_unknown(node), Fraction(length_ticks(node, counts, 0, unit), self.ticks_per_beat))
            for each in self._sections(section)
            for node, unit, _ in each.items
        ]

    def footprints(self, counts: Sequence[int], section: int) -> list[Footprint]:
        """The ticks and metre of each motif that sets the length of a section, in playing order."""
        if self.sections[section].chain.ticks(counts) > MAX_SECTION_BEATS * self.ticks_per_beat:
            raise LimitError(f"The music between two hits can last {MAX_SECTION_BEATS:,} beats at most.")
        found: list[Footprint] = []
        for node, unit, is_reversed in self.sections[section].items:
            found += footprints(node, counts, 0, unit)[:: -1 if is_reversed else 1]
        return found


def _governing_unknown(node: Node) -> int | None:
    own = getattr(node, "unknown", None)
    return own if own is not None else next(iter(node.unknowns), None)


def _check_count(unknown: Unknown, count: int) -> None:
    most = MAX_MOTIFS_PLAYED if unknown.max is None else unknown.max
    if not unknown.min <= count <= most:
        raise CuesmithError(
            f"The count of {unknown.label} must be from {unknown.min} to {most}, not {count}."
        )


def compile_expression(text: str, motifs: Mapping[str, Motif]) -> Plan:
    """Raises TextError, with a line and a column, for a mistake in `text`."""
    parser = Parser(text, motifs)
    tree = parser.parse()
    check_tree(tree, parser.text)
    return Plan(parser.text, tree, parser.unknowns, parser.hit_names)
