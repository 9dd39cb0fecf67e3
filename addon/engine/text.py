"""The one place where text, as people save and type it, becomes clean text."""

import codecs
import math
import re
import unicodedata
from pathlib import Path

from .errors import CuesmithError, FileError
from .files import read_bytes

MAX_TEXT_BYTES = 16 * 2**20

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_ENCODING_BY_MARK = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western text has its accents among plain letters. Cyrillic, Greek or Chinese has whole words of high bytes.
_OTHER_SCRIPT = re.compile(rb"(?<![A-Za-z\xa1-\xff])(?!(.)\1)[\xa1-\xff]{4,}(?![A-Za-z\xa1-\xff])")
# One character for one, so that the columns in error messages stay true.
_PLAIN_SIGNS = str.maketrans(
    {
        **dict.fromkeys("“”„‟«»", '"'),
        **dict.fromkeys("‘’‚‛", "'"),
        **dict.fromkeys("‐‑‒–—−", "-"),
        **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\u200b\ufeff\x1a", " "),
        **dict.fromkeys("×∗", "*"),
        "♯": "#",
        "♭": "b",
        **{chr(0xFF01 + index): chr(0x21 + index) for index in range(94)},  # full-width ASCII
    }
)


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _ENCODING_BY_MARK:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows in the zero half of each Latin letter.
    if data[1::2].count(0) > len(data) / 4:
        return "utf-16-le"
    if data[0::2].count(0) > len(data) / 4:
        return "utf-16-be"
    # A code page hardly ever spells valid UTF-8. Where it seems to, the file is UTF-8 and perhaps damaged.
    valid = data.decode("utf-8", "ignore")
    stray_bytes = len(data) - len(valid.encode())
    wide_letters = len(valid) - len(valid.encode("ascii", "ignore"))
    return "cp1252" if stray_bytes > wide_letters else "utf-8"


def unify_lines(text: str) -> str:
    """`text` with LF line ends, composed accents and no leading byte-order mark."""
    return unicodedata.normalize("NFC", text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))


def decode_text(data: bytes, source: str = "The file") -> str:
    """Decode UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252."""
    try:
        text = data.decode(_encoding_of(data))
    except UnicodeDecodeError as error:
        raise FileError(
            f"{source} is not in a known text encoding (at byte {error.start}). Save it as UTF-8."
        ) from None
    if "\0" in text:
        raise FileError(f"{source} is not a text file.")
    return unify_lines(text)


def read_text(path: str | Path) -> str:
    """The text of a user's file, whatever its encoding and line ends."""
    data = read_bytes(path, max_bytes=MAX_TEXT_BYTES)
    if _encoding_of(data) == "cp1252" and (word := _OTHER_SCRIPT.search(data)):
        line = data.count(b"\n", 0, word.start()) + 1
        raise FileError(
            f"'{path}', line {line}: the text encoding is a code page for another script than Latin, "
            "and the file does not say which. Save it as UTF-8."
        )
    return decode_text(data, f"'{path}'")


def plain_text(text: str) -> str:
    """`text` ready for a parser: curly quotes, dashes, odd spaces, ♯ and ♭ become their ASCII forms."""
    return unify_lines(text).translate(_PLAIN_SIGNS)


def parse_number(text: str, what: str = "The value") -> float:
    """A finite number written with a decimal point or a decimal comma."""
    try:
        number = float(plain_text(text).replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise CuesmithError(f"{what} must be a number, not '{text}'.")
    return number
