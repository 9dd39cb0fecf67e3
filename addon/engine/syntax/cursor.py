"""Steps through tokens, and words the errors for those that are missing."""

from ..errors import TextError
from .source import Source
from .tokens import Token, tokenize

_CLOSER = {"(": ")", "[": "]", "{": "}"}


class Cursor:
    reserved: frozenset[str] = frozenset()
    """Words that cannot be names."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._tokens = tokenize(source)
        self._position = 0
        self.token = self._tokens[0]
        """The next token to be read."""

    def peek(self, ahead: int = 1) -> Token:
        """The token `ahead` places after `token`; -1 is the one just read."""
        return self._tokens[max(0, min(self._position + ahead, len(self._tokens) - 1))]

    def advance(self) -> Token:
        """Read one token and return it."""
        token = self.token
        if token.kind != "end":
            self._position += 1
            self.token = self._tokens[self._position]
        return token

    def accept(self, word: str) -> Token | None:
        """Read the next token only if it is this keyword or symbol."""
        return self.advance() if self.token.word == word else None

    def expect(self, word: str) -> Token:
        if self.token.word != word:
            raise self.unexpected(f"'{word}'")
        return self.advance()

    def expect_name(self, what: str = "a name") -> Token:
        if self.token.kind != "name" or self.token.word in self.reserved:
            raise self.unexpected(what)
        return self.advance()

    def expect_closer(self, opener: Token, separators: str = "") -> None:
        """Read the bracket that closes `opener`. `separators` says what else could have stood here."""
        closer = _CLOSER[opener.word]
        if self.token.kind == "end":
            raise self.source.error(f"This '{opener.word}' is never closed with '{closer}'.", opener.offset)
        if not self.accept(closer):
            raise self.unexpected(f"{separators} or '{closer}'" if separators else f"'{closer}'")

    def expect_end(self) -> None:
        if self.token.kind != "end":
            raise self.unexpected("an operator or the end of the text")

    def unexpected(self, wanted: str) -> TextError:
        """The error for finding the next token where `wanted` should stand."""
        reason = f"Expected {wanted}, but found {self.token.describe()}."
        if self.token.word == "," and self.peek(-1).kind == self.peek().kind == "number":
            reason += " Decimals are written with a point."
        elif self.token.word == "//":
            reason += " Comments start with #."
        elif self.token.kind in ("name", "number") and self.peek(-1).kind == "number" and self._position:
            reason += "" if self.token.word in self.reserved or self.token.starts_line else " Is a * missing?"
        return self.source.error(reason, self.token.offset)
