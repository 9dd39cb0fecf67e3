"""Statements, lists with `for`, and nothing else: expressions are those that TPL has too."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property

from ...suggest import did_you_mean
from ...syntax.parser import ExpressionParser
from ...syntax.source import Source
from ...syntax.tokens import Token
from ...syntax.tree import List, Node, Number

FORMAT_VERSION = 1
MAX_CHARACTERS = 200_000
_DEMANDS = ("rule", "wish", "minimise", "maximise")
_SPELLINGS = {"minimize": "minimise", "maximize": "maximise"}
_KEYWORDS = ("setting", "let", "define", "score", *_DEMANDS, "about", "version")


@dataclass(frozen=True)
class Loop(Node):
    """`for a, b in source if condition`."""

    names: tuple[str, ...]
    source: Node
    condition: Node | None


@dataclass(frozen=True)
class Comprehension(Node):
    value: Node
    loops: tuple[Loop, ...]


@dataclass(frozen=True)
class Statement(Node):
    keyword: str
    name: str
    value: Node
    parameters: tuple[str, ...] = ()
    weight: Node | None = None


class _Parser(ExpressionParser):
    reserved = ExpressionParser.reserved | {"for"}

    def __init__(self, source: Source) -> None:
        if len(source.text) > MAX_CHARACTERS:
            raise source.limit_error(f"Rules can be at most {MAX_CHARACTERS:,} characters long.", 0)
        super().__init__(source)

    @cached_property
    def _line_ends(self) -> list[int]:
        return [end.start() for end in re.finditer("\n", self.source.text)]

    def _line_of(self, token: Token) -> int:
        return bisect_left(self._line_ends, token.offset) + 1

    def primary(self) -> Node:
        opener = self.token
        if not self.accept("["):
            return super().primary()
        items: list[Node] = []
        while self.token.word != "]" and self.token.kind != "end":
            items.append(self.expression())
            if len(items) == 1 and self.token.word == "for":
                loops = self._loops()
                self.expect_closer(opener)
                return Comprehension(opener.offset, items[0], loops)
            if not self.accept(","):
                break
        self.expect_closer(opener, "','")
        return List(opener.offset, tuple(items))

    def _names(self) -> tuple[str, ...]:
        names = [self.expect_name().text]
        while self.accept(","):
            names.append(self.expect_name().text)
        return tuple(names)

    def _loops(self) -> tuple[Loop, ...]:
        loops = []
        while keyword := self.accept("for"):
            names = self._names()
            self.expect("in")
            source = self.expression()
            loops.append(
                Loop(keyword.offset, names, source, self.expression() if self.accept("if") else None)
            )
        return tuple(loops)

    def _demand(self, keyword: Token, word: str) -> Statement:
        name = self.advance().text if self.token.kind == "string" else f"line {self._line_of(keyword)}"
        weight = self.expression() if word != "rule" and self.accept("weight") else None
        loops = self._loops()
        self.expect(":")
        value = self.expression()
        value = Comprehension(value.offset, value, loops) if loops else value
        return Statement(keyword.offset, word, name, value, weight=weight)

    def statement(self) -> Statement:
        keyword = self.token
        word = _SPELLINGS.get(keyword.word, keyword.word)
        if word not in _KEYWORDS:
            error = self.unexpected("setting, let, define, score, rule or wish")
            raise self.source.error(error.reason + did_you_mean(keyword.text, _KEYWORDS), keyword.offset)
        self.advance()
        if word in _DEMANDS:
            return self._demand(keyword, word)
        if word in ("score", "about", "version"):
            value = self.expression()
            if word == "version" and not (isinstance(value, Number) and value.value == FORMAT_VERSION):
                reason = f"This Cuesmith reads version {FORMAT_VERSION} of the rule language. Update it."
                raise self.source.error(reason, value.offset)
            return Statement(keyword.offset, word, "", value)
        name = self.expect_name()
        parameters: tuple[str, ...] = ()
        if word == "define":
            opener = self.expect("(")
            parameters = () if self.token.word == ")" else self._names()
            self.expect_closer(opener, "','")
        self.expect("=")
        return Statement(name.offset, word, name.text, self.expression(), parameters)


def parse_rules(source: Source) -> list[Statement]:
    parser = _Parser(source)
    statements = []
    while parser.token.kind != "end":
        if not parser.accept(";"):
            statements.append(parser.statement())
    return statements


def parse_value(source: Source) -> Node:
    """A text that is one expression."""
    parser = _Parser(source)
    node = parser.expression()
    parser.expect_end()
    return node
