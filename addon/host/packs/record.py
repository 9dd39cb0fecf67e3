"""What a cue remembers of the pack that scored it."""

import json
import zlib
from typing import Any, NamedTuple

from ...engine.errors import CuesmithError
from ..items import stored_json


class PackRecord(NamedTuple):
    pack: str
    key: str
    prefix: str
    """What the names of its motifs start with."""
    outline: dict[str, list]
    motifs: dict[str, int]
    """The checksum of each motif as the pack gave it."""
    stand_ins: dict[str, float]
    """The `stand_in` of each of the pack's voices."""
    hits: list[str]
    expression: str
    picture: list[float]
    """The seconds of the hits and the end that the expression was written for."""


def checksum(motif: Any) -> int:
    return zlib.crc32(f"{motif.kind} {motif.instrument} {motif.text}".encode())


def pack_record(cue: Any) -> PackRecord | None:
    stored = stored_json(cue.score.pack_json)
    try:
        return PackRecord(**stored) if stored and cue.source == "SCORE" else None
    except TypeError:
        raise CuesmithError("The cue's record of its pack is damaged. Add the cue anew.") from None


def store_record(cue: Any, record: PackRecord) -> None:
    cue.score.pack_json = json.dumps(record._asdict())


def untouched_record(cue: Any) -> PackRecord | None:
    """The record of a cue whose expression is still the pack's, which Cuesmith may therefore write anew."""
    record = pack_record(cue)
    return record if record and record.expression == cue.score.expression and not cue.is_locked else None
