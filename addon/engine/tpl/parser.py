"""Reads TPL: the shared expressions, plus definitions and the forms that arrange sounds in time."""

from functools import lru_cache

from ..errors import TextError
from ..score.notation_signs import BEATS_BY_LETTER
from ..syntax.parser import COMPARE, IMPLIES, ExpressionParser
from ..syntax.source import Source
from ..syntax.tokens import Token
from ..syntax.tree import List, Node, Number, Option
from .tree import (
    Collection,
    Counting,
    Definition,
    EventPattern,
    Let,
    Repeat,
    Script,
    Sequence,
    Shift,
    Until,
    With,
)

_SHIFT = IMPLIES // 2


class TplParser(ExpressionParser):
    reserved = ExpressionParser.reserved | {"define", "repeat", "do", "until", "event", "with", "let"}
    binding = {**ExpressionParser.binding, "@": _SHIFT}
    else_is_optional = True

    def script(self) -> Script:
        definitions: dict[str, Definition] = {}
        main = None
        while self.token.kind != "end":
            if self.accept(";"):
                continue
            if self.accept("define"):
                definition = self._definition()
                if definitions.setdefault(definition.name, definition) is not definition:
                    raise self.source.error(f"'{definition.name}' is defined twice.", definition.offset)
            else:
                main = self.expression()
            self._end_statement()
        return Script(self.source, definitions, main)

    def infix(self, left: Node, operator: str) -> Node:
        if operator == "@":
            return Shift(self.advance().offset, left, self.expression(_SHIFT))
        return super().infix(left, operator)

    def primary(self) -> Node:
        read_form = {
            "[": self._brackets,
            "repeat": self._repeat,
            "do": self._until,
            "event": self._event,
            "with": self._with,
            "let": self._let,
        }.get(self.token.word)
        return read_form(self.advance()) if read_form else super().primary()

    def unexpected(self, wanted: str) -> TextError:
        if self.peek(-1).word == "." and self.peek(-2).word in BEATS_BY_LETTER:
            reason = f"A dotted length is written {self.peek(-2).text} * 1.5."
            return self.source.error(reason, self.peek(-1).offset)
        return super().unexpected(wanted)

    def _end_statement(self) -> None:
        if self.token.word == "|":
            raise self.source.error("A sequence needs square brackets: [a | b].", self.token.offset)
        if self.token.word not in (";", "define") and not self.token.starts_line:
            raise self.unexpected("';' or a new line")

    def _definition(self) -> Definition:
        name = self.expect_name("a name for the definition")
        parameters: list[str] = []
        if opener := self.accept("("):
            while self.token.word != ")":
                parameter = self.expect_name("a parameter's name")
                if parameter.text in parameters:
                    raise self.source.error(
                        f"Two parameters are called '{parameter.text}'.", parameter.offset
                    )
                parameters.append(parameter.text)
                if not self.accept(","):
                    break
            self.expect_closer(opener, "','")
        self.expect("is")
        return Definition(name.offset, name.text, tuple(parameters), self.expression())

    def _brackets(self, opener: Token) -> Node:
        """A sequence, a collection or a list. In a mix, | binds tighter than ;."""
        rows: list[list[Node]] = [[]]
        separators = set()
        while self.token.word not in ("]", "define") and self.token.kind != "end":
            rows[-1].append(self.expression())
            if self.token.word not in ("|", ";", ","):
                break
            separator = self.advance()
            separators.add(separator.word)
            if "," in separators and len(separators) > 1:
                reason = "Commas make a list of values. Between sounds write | (in turn) or ; (together)."
                raise self.source.error(reason, separator.offset)
            if separator.word == ";":
                rows.append([])
        if self.token.word == "define":
            raise self.source.error("This '[' is never closed with ']'.", opener.offset)
        self.expect_closer(opener, "'|', ';'")
        if separators <= {","}:
            return List(opener.offset, tuple(rows[0]))
        sounds = [row[0] if len(row) == 1 else Sequence(opener.offset, tuple(row)) for row in rows if row]
        return sounds[0] if len(sounds) == 1 else Collection(opener.offset, tuple(sounds))

    def _repeat(self, keyword: Token) -> Repeat:
        variable = self.expect_name("a name for the count, as in 'repeat i from 1 to 4 in'")
        if self.accept("over"):
            over = self.expression(COMPARE)
        else:
            offset = self.expect("from").offset
            first = self.expression(COMPARE)
            self.expect("to")
            last = self.expression(COMPARE)
            step = self.expression(COMPARE) if self.accept("by") else Number(offset, 1)
            over = Counting(offset, first, last, step)
        self.expect("in")
        return Repeat(keyword.offset, variable.text, over, self.expression())

    def _until(self, keyword: Token) -> Until:
        sound = self.expression()
        self.expect("until")
        condition = self.expression(_SHIFT)
        return Until(keyword.offset, sound, condition, self.expression() if self.accept("then") else None)

    def _event(self, keyword: Token) -> EventPattern:
        name = self.expect_name("the name of an event")
        if self.token.word != "(" or self.token.starts_line:
            return EventPattern(name.offset, name.text, ())
        call = self.call(name)
        if call.options:
            raise self.source.error("An event takes no named arguments.", call.options[0].offset)
        return EventPattern(name.offset, name.text, call.arguments)

    def _with(self, keyword: Token) -> With:
        settings: list[Option] = []
        while not settings or self.accept(","):
            name = self.expect_name("a setting, such as 'instrument'")
            if not self.accept("="):
                self.expect(":")
            settings.append(Option(name.offset, name.text, self.expression(COMPARE)))
        self.expect("in")
        return With(keyword.offset, tuple(settings), self.expression())

    def _let(self, keyword: Token) -> Let:
        variable = self.expect_name()
        self.expect("=")
        value = self.expression(COMPARE)
        self.expect("in")
        return Let(keyword.offset, variable.text, value, self.expression())


@lru_cache(maxsize=32)
def parse_script(text: str, name: str = "") -> Script:
    """The definitions and last expression of a script. `name` is what errors call it."""
    return TplParser(Source(text, name)).script()
