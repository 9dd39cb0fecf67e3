"""Reading, naming and atomically writing files, with errors that name the file and the cause."""

import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import FileError, LimitError

ASSETS = Path(__file__).parents[2] / "assets"
PARTIAL_PREFIX = ".partial-"
_MAX_STEM_BYTES = 80
_MAX_PARTIAL_CHARACTERS = 56
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


def require_file(path: str | Path) -> Path:
    """`path`, once it is known to be a file with something in it."""
    path = Path(path)
    try:
        if path.is_dir():
            raise FileError(f"'{path}' is a folder, not a file.")
        if path.stat().st_size == 0:
            raise FileError(f"'{path}' is empty.")
    except FileNotFoundError:
        raise FileError(f"'{path}' does not exist.") from None
    except OSError as error:
        raise FileError(f"Cannot read '{path}': {error.strerror}.") from None
    except ValueError:
        raise FileError(f"Cannot read {str(path)!r}: no file can have that name.") from None
    return path


def read_bytes(path: str | Path, *, max_bytes: int) -> bytes:
    """The whole of a file that holds at most `max_bytes`."""
    try:
        with require_file(path).open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise FileError(f"Cannot read '{path}': {error.strerror}.") from None
    if len(data) > max_bytes:
        raise LimitError(f"'{path}' is larger than the limit of {max_bytes // 2**20} MB.")
    return data


@contextmanager
def atomic_path(path: str | Path) -> Iterator[Path]:
    """Give a temporary path to write to. It replaces `path` only if the block ends without an error."""
    try:
        # Through a link, so that the link stays one.
        target = Path(os.path.realpath(path))
    except ValueError:
        raise FileError(f"Cannot write {str(path)!r}: no file can have that name.") from None
    # The end of the name is kept for its suffix; the whole of a long one would leave no room for the prefix.
    partial = target.parent / f"{PARTIAL_PREFIX}{os.getpid()}-{Path(path).name[-_MAX_PARTIAL_CHARACTERS:]}"
    try:
        if target.is_dir():
            raise FileError(f"Cannot write '{path}': it is a folder.")
        if target.exists() and not target.is_file():
            raise FileError(f"Cannot write '{path}': it is a device or a pipe, not a file.")
        target.parent.mkdir(parents=True, exist_ok=True)
        partial.touch()
        yield partial
        partial.replace(target)
    except OSError as error:
        raise FileError(f"Cannot write '{path}': {error.strerror or error}.") from None
    finally:
        with suppress(OSError):
            partial.unlink()


def write_text(path: str | Path, text: str, *, encoding: str = "utf-8") -> None:
    """Write `text` atomically, with its line ends as they are."""
    with atomic_path(path) as partial:
        partial.write_text(text, encoding=encoding, newline="")


def safe_stem(name: str) -> str:
    """A user's name for something, as a file name that every system takes. Letters of any script stay."""
    # Vowel signs and accents count as letters, which \w does not know.
    kept = (
        sign if sign in "_-" or unicodedata.category(sign)[0] in "LMN" else " "
        for sign in unicodedata.normalize("NFC", name)
    )
    stem = "_".join("".join(kept).split()).encode()[:_MAX_STEM_BYTES].decode(errors="ignore").strip("_-")
    return f"{stem}_" if _WINDOWS_DEVICE.fullmatch(stem) else stem or "untitled"
