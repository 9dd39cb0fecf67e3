"""Arithmetic and logic, by precedence climbing.

From loosest to tightest: if-then-else; implies; or; and; not; = != < <= > >= in; a..b; + -;
* / // % mod; a sign; ^; then calls, [index] and .attribute. Keywords ignore letter case.

To extend it, subclass `ExpressionParser`: add to `reserved` and `binding`, and override `primary`
for new forms or `infix` for new operators.
"""

from .cursor import Cursor
from .source import Source
from .tokens import Token, number_value
from .tree import (
    Attribute,
    Binary,
    Call,
    Comparison,
    Conditional,
    Index,
    List,
    Name,
    Node,
    Number,
    Option,
    Range,
    String,
    Unary,
    children,
)

MAX_NESTING = 80
"""Brackets and constructs inside one another."""
MAX_TREE_HEIGHT = 200
"""Also counts each link of `a + b + c`, so that code which recurses over a tree is safe."""

IMPLIES, OR, AND, NOT, COMPARE, RANGE, SUM, PRODUCT, SIGN, POWER = range(10, 110, 10)
_COMPARISONS = ("=", "!=", "<", "<=", ">", ">=", "in", "not in")


class ExpressionParser(Cursor):
    reserved = frozenset({"if", "then", "else", "and", "or", "not", "implies", "in", "mod"})
    binding = {
        "implies": IMPLIES,
        "or": OR,
        "and": AND,
        **dict.fromkeys(_COMPARISONS, COMPARE),
        "..": RANGE,
        **dict.fromkeys(("+", "-"), SUM),
        **dict.fromkeys(("*", "/", "//", "%", "mod"), PRODUCT),
        "^": POWER,
    }
    else_is_optional = False

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._nesting = 0

    def expression(self, tighter_than: int = 0) -> Node:
        """Read an expression, stopping before any operator that binds no tighter than the given level."""
        self._nesting += 1
        if self._nesting > MAX_NESTING:
            raise self.source.limit_error(f"This is nested more than {MAX_NESTING} deep.", self.token.offset)
        node = self._operand()
        while self.binding.get(operator := self._next_operator(), 0) > tighter_than:
            node = self.infix(node, operator)
        self._nesting -= 1
        if not self._nesting:
            self._check_height(node)
        return node

    def infix(self, left: Node, operator: str) -> Node:
        """Read `operator`, which is the next token, and what follows it."""
        if operator in _COMPARISONS:
            return self._comparison(left)
        offset = self.advance().offset
        groups_rightwards = operator in ("^", "implies")
        right = self.expression(self.binding[operator] - groups_rightwards)
        if operator == "..":
            return Range(offset, left, right)
        return Binary(offset, "%" if operator == "mod" else operator, left, right)

    def primary(self) -> Node:
        """Read a form that needs nothing to its left."""
        token = self.token
        if token.kind == "number":
            return Number(token.offset, number_value(self.advance()))
        if token.kind == "string":
            return String(token.offset, self.advance().text)
        if self.accept("("):
            node = self.expression()
            self.expect_closer(token)
            return node
        if token.word in ("[", "{"):
            return self._list(self.advance())
        if self.accept("if"):
            return self._conditional(token)
        self.expect_name("a value")
        if self.token.word == "(" and not self.token.starts_line:
            return self.call(token)
        return Name(token.offset, token.text)

    def call(self, name: Token) -> Call:
        """Read the bracketed arguments that follow `name`."""
        opener = self.expect("(")
        arguments, options = [], []
        while self.token.word != ")" and self.token.kind != "end":
            if self.token.kind == "name" and self.peek().word == ":":
                label = self.advance()
                self.advance()
                options.append(Option(label.offset, label.text, self.expression()))
            elif options:
                raise self.unexpected("'name: value', as named arguments come last")
            else:
                arguments.append(self.expression())
            if not self.accept(","):
                break
        self.expect_closer(opener, "','")
        return Call(name.offset, name.text, tuple(arguments), tuple(options))

    def _next_operator(self) -> str:
        word = self.token.word
        if word == "not" and self.peek().word == "in":
            return "not in"
        # At the start of a line this is someone's comment, and must not quietly divide the line above.
        return "" if word == "//" and self.token.starts_line else word

    def _operand(self) -> Node:
        token = self.token
        if token.word in ("not", "-", "+"):
            self.advance()
            return Unary(token.offset, token.word, self.expression(NOT if token.word == "not" else SIGN))
        node = self.primary()
        # A bracket that starts a line starts something new.
        while self.token.word in ("[", ".") and not self.token.starts_line:
            opener = self.advance()
            if opener.word == "[":
                node = Index(opener.offset, node, self.expression())
                self.expect_closer(opener)
            else:
                name = self.expect_name("a name after '.'")
                node = Attribute(name.offset, node, name.text)
        return node

    def _comparison(self, left: Node) -> Comparison:
        offset = self.token.offset
        operators, operands = [], [left]
        while (operator := self._next_operator()) in _COMPARISONS and operator in self.binding:
            for word in operator.split():
                self.expect(word)
            operators.append(operator)
            operands.append(self.expression(COMPARE))
        return Comparison(offset, tuple(operators), tuple(operands))

    def _conditional(self, keyword: Token) -> Conditional:
        condition = self.expression()
        self.expect("then")
        when_true = self.expression()
        if self.else_is_optional and self.token.word != "else":
            return Conditional(keyword.offset, condition, when_true, None)
        self.expect("else")
        return Conditional(keyword.offset, condition, when_true, self.expression())

    def _list(self, opener: Token) -> List:
        items = []
        while self.token.word not in ("]", "}") and self.token.kind != "end":
            items.append(self.expression())
            if not self.accept(","):
                break
        self.expect_closer(opener, "','")
        return List(opener.offset, tuple(items))

    def _check_height(self, root: Node) -> None:
        level = [root]
        for _ in range(MAX_TREE_HEIGHT):
            level = [child for node in level for child in children(node)]
            if not level:
                return
        reason = f"This chains more than {MAX_TREE_HEIGHT} operations. Split it up."
        raise self.source.limit_error(reason, level[0].offset)


def parse_expression(source: Source) -> Node:
    """The tree of a text that is one whole expression."""
    parser = ExpressionParser(source)
    node = parser.expression()
    parser.expect_end()
    return node
