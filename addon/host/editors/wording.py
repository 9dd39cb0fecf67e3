"""Shorter names for the parts of an expression, to fit on buttons and axes."""

import re
from itertools import takewhile
from typing import TYPE_CHECKING

from ...engine.expression.nodes import Play

if TYPE_CHECKING:
    from ...engine.expression.plan import Plan


def _shared_stem(names: list[str]) -> str:
    """Up to the last underscore that all have in common."""
    words = zip(*(name.split("_")[:-1] for name in names), strict=False)
    shared = takewhile(lambda column: len(set(column)) == 1, words) if len(set(names)) > 1 else ()
    return "".join(f"{column[0]}_" for column in shared)


class Wording:
    """The motifs of a pack or a MIDI file all start with its name, which says nothing within one cue."""

    def __init__(self, plan: "Plan") -> None:
        self._unknowns = plan.unknowns
        stem = _shared_stem([node.motif.name for node in plan.tree.walk() if isinstance(node, Play)])
        self._stem = re.compile(rf"(?<![\w@]){re.escape(stem)}")

    def short(self, text: str) -> str:
        return self._stem.sub("", text)

    def part(self, unknown: int) -> str:
        """Alternatives that differ only in their ends are written as `rise_1|2|3`."""
        label, options = self._unknowns[unknown].label, self._unknowns[unknown].options
        names = [self.short(option) for option in options]
        if all(name.isidentifier() for name in names) and (stem := _shared_stem(names)):
            return stem + "|".join(name.removeprefix(stem) for name in names)
        return self.short(label)

    def count(self, unknown: int, count: int) -> str:
        options = self._unknowns[unknown].options
        return self.short(options[count]) if options else f"×{count}"
