"""From the text of an expression to its tree.

alternatives = layers { "|" layers }
layers       = series { "&" series }
series       = item { item }
item         = "@" name | atom [ "*" | "+" | "?" | "{m,n}" ]
atom         = name | "(" alternatives ")" | "cycle(" item { item } ")"
             | function "(" alternatives [ "," values ] ")"
"""

from collections import Counter
from collections.abc import Mapping

from ..errors import LimitError, TextError
from ..score.model import Motif
from ..suggest import did_you_mean
from ..text import plain_text
from .arguments import read_amounts, read_range
from .names import FUNCTIONS, NameIndex, is_call
from .nodes import Alternatives, Cycle, HitMark, Layers, Node, Play, Repeat, Series, Transform, Unknown
from .tokens import MAX_EXPRESSION_CHARACTERS, Token, tokenize

MAX_NESTING = 24

_REPEAT_SIGNS = ("*", "+", "?", "range")
_ITEM_STARTS = ("word", "quoted", "motif", "hit", "(")
_REASON_BY_STRAY_SIGN = {
    **dict.fromkeys(_REPEAT_SIGNS, "A repeat sign must follow a motif or a group in brackets."),
    **dict.fromkeys("\"'", "This quote is never closed."),
    **dict.fromkeys("{}", "Write a count as {3}, {2,5}, {2,} or {,5}."),
    "@": "The name of a hit must follow the @.",
    ",": "Put spaces between motifs, not commas.",
    "=": "An = has no meaning here.",
}


class Parser:
    def __init__(self, text: str, motifs: Mapping[str, Motif]) -> None:
        if len(text) > MAX_EXPRESSION_CHARACTERS:
            raise LimitError(f"An expression can have {MAX_EXPRESSION_CHARACTERS:,} characters at most.")
        self.text = plain_text(text)
        self.unknowns: list[Unknown] = []
        self.hit_names: list[str] = []
        self._motifs = motifs
        self._names = NameIndex(motifs)
        self._pending = tokenize(self.text)[::-1]
        self._last_end = 0
        self._depth = 0
        self._accompanying = False
        self._key_uses: Counter[str] = Counter()

    def parse(self) -> Node:
        if self._next.kind == "end":
            raise self._error("The expression is empty. Name a motif, such as a*.", 0)
        tree = self._alternatives()
        if self._next.kind != "end":
            raise self._unexpected("This bracket closes nothing.")
        return tree

    @property
    def _next(self) -> Token:
        return self._pending[-1]

    def _take(self) -> Token:
        self._last_end = self._next.end
        return self._pending.pop()

    def _error(self, reason: str, offset: int) -> TextError:
        return TextError.at(reason, self.text, offset)

    def _unexpected(self, reason: str) -> TextError:
        return self._error(_REASON_BY_STRAY_SIGN.get(self._next.kind, reason), self._next.start)

    def _text_from(self, start: int) -> str:
        return " ".join(self.text[start : self._last_end].split())

    def _key(self, sign: str, body: Node) -> str:
        """Made of the hit before it and the first motif in it, which most edits leave alone."""
        first_motif = next((node.motif.name for node in body.walk() if isinstance(node, Play)), "")
        stem = f"{self.hit_names[-1] if self.hit_names else ''}/{first_motif}{sign}"
        self._key_uses[stem] += 1
        return f"{stem}{self._key_uses[stem]}"

    def _alternatives(self) -> Node:
        start = self._next.start
        branches = [self._layers()]
        if self._next.kind != "|":
            return branches[0]
        if self._accompanying:
            reason = "Only the first layer can hold alternatives. Write (a & b) | (a & c), or use cycle."
            raise self._unexpected(reason)
        index, options = len(self.unknowns), [self._text_from(start)]
        self.unknowns.append(Unknown("", self._key("|", branches[0]), 0, 0, len(self.hit_names)))
        while self._next.kind == "|":
            self._take()
            branch_start = self._next.start
            branches.append(self._layers())
            options.append(self._text_from(branch_start))
        self.unknowns[index] = self.unknowns[index]._replace(
            label=self._text_from(start), max=len(branches) - 1, options=tuple(options)
        )
        return Alternatives(start, tuple(branches), index)

    def _layers(self) -> Node:
        layers = [self._series()]
        was_accompanying = self._accompanying
        while self._next.kind == "&":
            self._take()
            self._accompanying = True
            layers.append(self._series())
        self._accompanying = was_accompanying
        return Layers(layers[0].start, tuple(layers)) if len(layers) > 1 else layers[0]

    def _series(self) -> Node:
        items = self._items()
        return Series(items[0].start, items) if len(items) > 1 else items[0]

    def _items(self) -> tuple[Node, ...]:
        items = []
        while self._next.kind in _ITEM_STARTS:
            items.append(self._hit() if self._next.kind == "hit" else self._repeated())
        if not items:
            raise self._unexpected("A motif is missing here.")
        return tuple(items)

    def _hit(self) -> Node:
        token = self._take()
        if self._accompanying:
            raise self._error(
                "Only the first layer can hold a hit. Close the layers in brackets.", token.start
            )
        if token.text in self.hit_names:
            raise self._error(f"The hit '{token.text}' is already placed.", token.start)
        if not token.text:
            raise self._error(_REASON_BY_STRAY_SIGN["@"], token.start)
        self.hit_names.append(token.text)
        return HitMark(token.start, (), token.text)

    def _repeated(self) -> Node:
        start = self._next.start
        body = self._atom()
        if self._next.kind not in _REPEAT_SIGNS:
            return body
        least, most = read_range(self._take(), self.text)
        index = None
        if least != most and not self._accompanying:
            index = len(self.unknowns)
            key = self._key("*", body)
            self.unknowns.append(Unknown(self._text_from(start), key, least, most, len(self.hit_names)))
        return Repeat(start, (body,), least, most, index)

    def _atom(self) -> Node:
        if is_call(self._next, self._pending[-2]):
            return self._bracketed(self._take())
        if self._next.kind == "(":
            return self._bracketed(None)
        if self._next.kind != "motif":
            self._resolve_names()
        token = self._take()
        motif = self._motifs[token.text]
        if motif.length_beats <= 0:
            raise self._error(f"The motif '{token.text}' has no length.", token.start)
        return Play(token.start, (), motif)

    def _resolve_names(self) -> None:
        """Replace the next token by one of kind "motif" for each name in it."""
        token = self._pending.pop()
        if token.kind == "word":
            pieces = self._names.split(token.text)
        else:
            name = self._names.match(token.text)
            pieces = [(name, token.end - token.start)] if name else None
        if pieces is None:
            is_function = self._next.kind == "(" or token.text.lower() in FUNCTIONS
            hint = did_you_mean(token.text, self._motifs)
            if not hint and is_function:
                hint = did_you_mean(token.text, [f"{function}(" for function in FUNCTIONS])
            raise self._error(f"There is no motif named '{token.text}'.{hint}", token.start)
        starts = [0, *(end for _, end in pieces[:-1])]
        for (name, end), start in reversed(list(zip(pieces, starts, strict=True))):
            self._pending.append(Token("motif", name, token.start + start, token.start + end))

    def _bracketed(self, call: Token | None) -> Node:
        bracket = self._take()
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self._error(f"Brackets can nest {MAX_NESTING} deep at most.", bracket.start)
        if call is None:
            node = self._alternatives()
        elif call.text.lower() == "cycle":
            node = Cycle(call.start, self._items())
        else:
            node = self._transform(call)
        if self._next.kind == "end":
            raise self._error("This bracket is never closed.", bracket.start)
        if self._next.kind != ")":
            raise self._unexpected("Put a variant with | or & in brackets of its own.")
        self._take()
        self._depth -= 1
        return node

    def _transform(self, call: Token) -> Node:
        body = self._alternatives()
        arguments = []
        if self._next.kind == ",":
            while self._next.kind not in (")", "end"):
                arguments.append(self._take())
        elif self._next.kind != ")":
            return body  # The caller reports what stands in the bracket's place.
        values, step = read_amounts(call, arguments, self.text)
        return Transform(call.start, (body,), call.text.lower(), values, step)
