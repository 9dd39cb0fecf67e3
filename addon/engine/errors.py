"""The errors that Cuesmith raises for bad input. Their text is written for the user."""


class CuesmithError(Exception):
    """Root of every error whose message can be shown as it is."""


class TextError(CuesmithError):
    """A mistake in typed text, at a 1-based line and column of `source` (a motif, a script, a file)."""

    def __init__(self, reason: str, line: int, column: int, source: str = "") -> None:
        super().__init__(reason, line, column, source)
        self.reason = reason
        self.line = line
        self.column = column
        self.source = source

    @classmethod
    def at(cls, reason: str, text: str, offset: int, source: str = "") -> "TextError":
        """The error for the character at `offset` in `text`."""
        return cls(reason, text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset), source)

    def __str__(self) -> str:
        prefix = f"{self.source}, " if self.source else ""
        return f"{prefix}line {self.line}, column {self.column}: {self.reason}"


class FileError(CuesmithError):
    """A file that is missing, damaged, or cannot be written."""


class LimitError(CuesmithError):
    """Input past one of the stated limits on size, nesting or length."""
