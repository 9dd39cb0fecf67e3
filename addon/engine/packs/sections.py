"""Cuts a pack's text into its sections, and reads its settings. Light enough for listing packs."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from ..audio.catalog import check_instrument
from ..errors import CuesmithError, LimitError, TextError
from ..score.drums import DRUM_KEY_BY_NAME
from ..score.signatures import checked_key, parse_metre
from ..suggest import did_you_mean
from ..text import parse_number, plain_text, unify_lines
from .model import FORMAT, ROLES, Header, Voice

MAX_CHARACTERS = 2_000_000
MAX_SECTIONS = 500
MAX_NAME_CHARACTERS = 60
KINDS = ("voices", "tune", "figure", *ROLES)
_FIRST_LINE = re.compile(r"cuesmith\s++pack\s++([0-9]{1,9})", re.IGNORECASE)
_TITLE = re.compile(r"\[\s*+([^\W\d]{3,}+)(?:\s++([^\]]*+))?\](?:\s++#.*)?")
_COMMENT = re.compile(r"\s#.*")
_SPELLINGS = {"license": "licence", "meter": "metre"}
_VOICE_SETTING = re.compile(r"\b(level|pan|stand-in) ([^\s,]*+(?:,[0-9]++)?)", re.IGNORECASE)


class Line(NamedTuple):
    number: int
    text: str
    """As typed."""

    @property
    def setting(self) -> tuple[str, str]:
        """What stands before the first colon, in small letters, and what follows it up to any comment."""
        name, _, value = plain_text(self.text).partition(":")
        return " ".join(name.lower().split()), " ".join(_COMMENT.sub("", value).split())


class Section(NamedTuple):
    kind: str
    name: str
    title: Line
    lines: list[Line]


@contextmanager
def mistakes_at(line: Line, source: str) -> Iterator[None]:
    """Give any error inside the block the place of `line`."""
    try:
        yield
    except TextError:
        raise
    except LimitError as error:
        raise LimitError(f"{source}, line {line.number}: {error}") from None
    except CuesmithError as error:
        raise TextError(str(error), line.number, 1, source) from None


def split_sections(text: str, source: str) -> list[Section]:
    """The first has no kind, and holds the settings. Its title is the line with the format."""
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"{source} is longer than the limit of {MAX_CHARACTERS:,} characters.")
    sections: list[Section] = []
    for line in map(Line._make, enumerate(unify_lines(text).split("\n"), 1)):
        plain = plain_text(line.text).strip()
        if not plain or plain.startswith("#"):
            continue
        title = _TITLE.fullmatch(plain)
        if sections and (not title or title[1].lower() in DRUM_KEY_BY_NAME):
            sections[-1].lines.append(line)
            continue
        with mistakes_at(line, source):
            if sections and title:
                sections.append(_section(title[1].lower(), (title[2] or title[1]).strip(), line))
            else:
                _check_format(plain)
                sections.append(Section("", "", line, []))
            if len(sections) > MAX_SECTIONS:
                raise LimitError(f"A pack holds at most {MAX_SECTIONS} sections.")
    if not sections:
        raise TextError(f"A pack starts with the line: cuesmith pack {FORMAT}", 1, 1, source)
    return sections


def _check_format(first_line: str) -> None:
    match = _FIRST_LINE.fullmatch(_COMMENT.sub("", first_line).strip())
    if match is None or not int(match[1]):
        raise CuesmithError(f"A pack starts with the line: cuesmith pack {FORMAT}")
    if int(match[1]) > FORMAT:
        raise CuesmithError(f"This pack has format {match[1]}, which needs a newer Cuesmith.")


def _section(kind: str, name: str, title: Line) -> Section:
    if kind not in KINDS:
        hint = did_you_mean(kind, KINDS) or f" Use {', '.join(KINDS)}."
        raise CuesmithError(f"There is no kind of section '{kind}'.{hint}")
    if not re.fullmatch(rf"\w{{1,{MAX_NAME_CHARACTERS}}}", name):
        raise CuesmithError(
            f"A section's name is one word of at most {MAX_NAME_CHARACTERS} letters and digits."
        )
    return Section(kind, name.lower(), title, [])


def _number(what: str, low: float, high: float, unit: str = "") -> Callable[[str], float]:
    def read(text: str) -> float:
        number = parse_number(text.lower().removesuffix(unit), f"The {what}")
        if not low <= number <= high:
            raise CuesmithError(f"The {what} must be from {low:g} to {high:g}, not {number:g}.")
        return number

    return read


_READERS: dict[str, Callable[[str], Any]] = {
    "key": checked_key,
    "tempo": _number("tempo", 20, 400, "bpm"),
    "metre": parse_metre,
    "level": _number("level", -80, 24, "db"),
    "reverb": _number("reverb", 0, 1),
}
_VOICE_READERS = {"level": _READERS["level"], "stand-in": _READERS["level"], "pan": _number("pan", -1, 1)}


def read_header(section: Section, source: str) -> Header:
    settings: dict[str, Any] = {}
    for line in section.lines:
        name, value = line.setting
        name = _SPELLINGS.get(name, name)
        with mistakes_at(line, source):
            if name not in Header._fields:
                hint = did_you_mean(name, Header._fields) or f" Use {', '.join(Header._fields)}."
                raise CuesmithError(f"There is no setting '{name[:40]}'.{hint}")
            if name in settings:
                raise CuesmithError(f"The {name} is set twice.")
            words = " ".join(line.text[plain_text(line.text).find(":") + 1 :].split())
            settings[name] = _READERS[name](value) if name in _READERS else words
    with mistakes_at(section.title, source):
        check_pack_name(settings.get("name", ""))
    return Header(**settings)


def check_pack_name(name: str) -> None:
    if not 0 < len(name) <= MAX_NAME_CHARACTERS or not name.isprintable():
        raise CuesmithError(
            f"A pack needs a name of 1 to {MAX_NAME_CHARACTERS} characters, as in 'name: Dawn'."
        )


def read_voices(sections: list[Section], source: str) -> dict[str, Voice]:
    """Lines such as "harp: gm:46, level -3, pan 0.4", by the voice's name in small letters."""
    voices = {}
    for line in (line for section in sections if section.kind == "voices" for line in section.lines):
        name, value = line.setting
        with mistakes_at(line, source):
            if not value or name in voices:
                raise CuesmithError("Give each voice one line, such as 'harp: gm:46, level -3, pan 0.4'.")
            settings = {
                what.lower().replace("-", "_"): _VOICE_READERS[what.lower()](number)
                for what, number in _VOICE_SETTING.findall(value)
            }
            instrument = re.sub(r"(?i)\bdb\b", "", _VOICE_SETTING.sub("", value)).strip(" ,")
            voices[name] = Voice(instrument and check_instrument(instrument), **settings)
    return voices
