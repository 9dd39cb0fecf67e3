"""What a name stands for, and whether an expression is a sound or a value."""

from collections import defaultdict
from collections.abc import Collection as Container
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from ...errors import CuesmithError
from ...suggest import did_you_mean
from ...syntax.tree import Call, Conditional, Index, List, Name, Node
from ..events import INPUT_EVENTS, input_event_called
from ..functions import FUNCTIONS, MEMORY_FUNCTIONS
from ..tree import SOUND_FORMS, Definition, Let
from ..values import constant

BUILT_IN_SOUNDS = ("note", "rest", "loop", "motif", "notes", "template")
_MAY_GIVE_A_SOUND = ("choose", "last")

Scope = tuple[str, ...]
"""The names of `Locals`."""
Use = Literal["sound", "value", "event", "either"]


class Meaning(NamedTuple):
    kind: Literal["local", "definition", "motif", "input", "built-in sound", "function", "constant"]
    key: Any
    """A local's index, a constant's value, or else the name as it is defined."""


class Names:
    def __init__(self, definitions: dict[str, Definition], motifs: Container[str]) -> None:
        self.definitions = definitions
        self._own = [
            *(Meaning("definition", name) for name in definitions),
            *(Meaning("motif", name) for name in motifs),
        ]
        self._own_by_word: defaultdict[str, list[Meaning]] = defaultdict(list)
        for meaning in self._own:
            self._own_by_word[meaning.key.casefold()].append(meaning)
        self.handlers: dict[str, list[Definition]] = {}
        """The definitions that answer each input event."""
        self._kinds: dict[str, str] = {}
        self._infer_kinds()
        for name, definition in definitions.items():
            if (event := input_event_called(name)) and self._kinds.get(name) != "value":
                self.handlers.setdefault(event, []).append(definition)

    def find(self, node: Name | Call, scope: Scope, use: Use) -> Meaning | None:
        """Of all that a name could mean, the first that suits its use: `a` may be a motif and a pitch."""
        meanings = list(self._meanings(node, scope))
        if use == "event":
            meanings.sort(key=lambda meaning: meaning.kind != "input")
        unsuited = {"sound": "value", "event": "value", "value": "sound"}.get(use)
        suited = (meaning for meaning in meanings if self.kind_of_meaning(meaning) != unsuited)
        return next(suited, meanings[0] if meanings else None)

    def resolve(self, node: Name | Call, scope: Scope, use: Use) -> Meaning:
        if meaning := self.find(node, scope, use):
            return meaning
        known = [*scope, *(meaning.key for meaning in self._own), *BUILT_IN_SOUNDS, *INPUT_EVENTS]
        if isinstance(node, Call) and self.find(Name(node.offset, node.name), scope, use):
            raise CuesmithError(f"'{node.name}' takes no arguments.")
        hint = did_you_mean(node.name, [*known, *FUNCTIONS, *MEMORY_FUNCTIONS])
        raise CuesmithError(f"'{node.name}' is not defined, and no motif has that name.{hint}")

    def kind_of_meaning(self, meaning: Meaning) -> str:
        """One of "sound" and "value", or empty where only playing can tell."""
        if meaning.kind == "definition":
            return self._kinds.get(meaning.key, "")
        if meaning.kind == "local" or (meaning.kind == "function" and meaning.key in _MAY_GIVE_A_SOUND):
            return ""
        return "value" if meaning.kind in ("function", "constant") else "sound"

    def is_sound(self, node: Node, scope: Scope) -> bool:
        outcomes = self._outcomes(node, scope)
        return any(
            self.kind_of_meaning(o) == "sound" if isinstance(o, Meaning) else o == "sound" for o in outcomes
        )

    def _meanings(self, node: Name | Call, scope: Scope) -> Iterator[Meaning]:
        """Exact spellings come before built-in names, and those before other letter cases: `q` is not `Q`."""
        name, word = node.name, node.name.casefold()
        has_arguments = isinstance(node, Call) and bool(node.arguments)
        slots = (
            [] if has_arguments else [at for at, local in enumerate(scope) if local.casefold() == word][::-1]
        )
        own = [
            Meaning("input", event)
            if meaning.kind == "definition" and (event := input_event_called(word)) in self.handlers
            else meaning
            for meaning in self._own_by_word.get(word, ())
            if meaning.kind == "definition" or not has_arguments
        ]
        yield from (Meaning("local", slot) for slot in slots if scope[slot] == name)
        yield from (meaning for meaning in own if meaning.key == name or meaning.kind == "input")
        if word in BUILT_IN_SOUNDS:
            yield Meaning("built-in sound", word)
        elif event := input_event_called(word):
            yield Meaning("input", event)
        elif word in FUNCTIONS or word in MEMORY_FUNCTIONS:
            yield Meaning("function", word)
        elif isinstance(node, Name) and (value := constant(name)) is not None:
            yield Meaning("constant", value)
        yield from (Meaning("local", slot) for slot in slots)
        yield from own

    def _outcomes(self, node: Node, scope: Scope) -> Iterator[Meaning | str]:
        """The names and kinds that an expression can come down to."""
        if isinstance(node, SOUND_FORMS) or (isinstance(node, Call) and node.options):
            yield "sound"
        elif isinstance(node, Conditional):
            yield from self._outcomes(node.when_true, scope)
            yield from self._outcomes(node.when_false, scope) if node.when_false else ["sound"]
        elif isinstance(node, Let):
            yield from self._outcomes(node.body, (*scope, node.variable))
        elif isinstance(node, List) and len(node.items) <= 1:
            for item in node.items:
                yield from self._outcomes(item, scope)
        elif isinstance(node, Name | Call):
            yield self.find(node, scope, "either") or ""
        elif not isinstance(node, Index):
            yield "value"

    def _infer_kinds(self) -> None:
        """Each definition takes its kind from what it comes down to, through any chain of others."""
        users: defaultdict[str, list[str]] = defaultdict(list)
        found: defaultdict[str, list[str]] = defaultdict(list)
        for name, definition in self.definitions.items():
            for outcome in self._outcomes(definition.body, definition.parameters):
                if isinstance(outcome, str):
                    found[outcome].append(name)
                elif outcome.kind == "definition":
                    users[outcome.key].append(name)
                else:
                    found[self.kind_of_meaning(outcome)].append(name)
        for kind in ("sound", "value"):
            for name in found[kind]:
                if name not in self._kinds:
                    self._kinds[name] = kind
                    found[kind] += users[name]
