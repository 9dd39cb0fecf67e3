"""What in the picture a script could react to. The rest stays out of its job, and so never makes it stale."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from ..syntax.tree import Call, Name, String, walk
from .events import PROPERTY_CHANGE, input_event_called
from .parser import parse_script
from .tree import EventPattern
from .values import folded


class Interests(NamedTuple):
    every: frozenset[str]
    """The events of which any one may matter. A property that is read counts as one."""
    named: dict[tuple[str, str], str]
    """Those that matter only under one name: (event, folded name), and the name as the script spells it."""
    unquoted: tuple[tuple[str, str], ...]
    """(event, name) for a name used nowhere else: `event marker(door)` hears every marker."""

    def wants(self, event: str, name: str) -> bool:
        return event in self.every or (event, folded(name)) in self.named

    def wants_any(self, event: str) -> bool:
        return event in self.every or any(event == wanted for wanted, _ in self.named)


@lru_cache(maxsize=64)
def script_interests(text: str, name: str = "") -> Interests:
    script = parse_script(text, name)
    every = {input_event_called(defined) for defined in script.definitions}
    named = {}
    bare: list[tuple[str, str]] = []
    uses: Counter[str] = Counter()
    for root in filter(None, (*script.definitions.values(), script.main)):
        for node in walk(root):
            if not isinstance(node, Name | Call | EventPattern):
                continue
            word = node.name.casefold()
            uses[word] += 1
            if event := word if word == PROPERTY_CHANGE else input_event_called(word):
                first = None if isinstance(node, Name) else next(iter(node.arguments), None)
                if isinstance(first, String):
                    named[event, folded(first.value)] = first.value
                else:
                    every.add(event)
                if isinstance(first, Name):
                    bare.append((event, first.name))
    unquoted = tuple((event, word) for event, word in bare if uses[word.casefold()] == 1)
    return Interests(frozenset(every - {""}), named, unquoted)
