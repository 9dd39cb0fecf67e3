"""Typed text with its name, so that any offset can become an error with a line and a column."""

from ..errors import LimitError, TextError
from ..text import plain_text, unify_lines

MAX_SOURCE_CHARACTERS = 2_000_000


class TextLimitError(TextError, LimitError):
    """A limit that was passed at a known place in typed text."""


class Source:
    def __init__(self, text: str, name: str = "") -> None:
        self.name = name
        if len(text) > MAX_SOURCE_CHARACTERS:
            raise TextLimitError(f"The text is longer than {MAX_SOURCE_CHARACTERS:,} characters.", 1, 1, name)
        self.as_typed = unify_lines(text)
        self.text = plain_text(text)

    def error(self, reason: str, offset: int) -> TextError:
        return TextError.at(reason, self.text, offset, self.name)

    def limit_error(self, reason: str, offset: int) -> TextError:
        return TextLimitError.at(reason, self.text, offset, self.name)
