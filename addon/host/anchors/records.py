"""What an anchor remembers of its target, stored as JSON in `anchor.record`."""

import json
import math
from functools import lru_cache
from typing import Any, NamedTuple

from ...engine.errors import CuesmithError

FORMAT_VERSION = 1
_ITEM_LIKE = {"heirs": "", "siblings": ()}


class LostAnchorError(CuesmithError):
    """The marker, strip or keyframe that an anchor was attached to is gone, or cannot be told from a copy."""


class Record(NamedTuple):
    """The target as last seen. Each kind of anchor fills the fields it needs."""

    tag: str = ""
    """Carried by the marker or strip, and by every piece or copy made of it since."""
    heirs: tuple[str, ...] = ()
    """Tags of the other pieces of a split, in the order in which they inherit the edge."""
    name: str = ""
    frame: float = 0
    """Where the target was on the timeline."""
    first_position: float = 0
    last_position: float = 0
    """The part of its source that the strip showed. Positions are frames, or seconds of a sound."""
    position: float = 0
    """The anchor's place in the strip's source."""
    data_path: str = ""
    array_index: int = 0
    key_frames: tuple[float, ...] = ()
    key_values: tuple[float, ...] = ()
    """The keyframe and those around it."""
    key_index: int = 0
    key_count: int = 0
    """Its index in the whole curve, and the size of that."""
    keys_digest: int = 0
    phase: float = 0
    """How far the moment lies from the keyframe to the next, from 0 to 1."""
    repeat: int = 0
    nla_strip: str = ""
    scene_strip: str = ""
    siblings: tuple[tuple[int, int], ...] = ()
    """Digests of the path and the keys of the same channel on other bones or shape keys."""


def write_record(record: Record) -> str:
    defaults = Record._field_defaults
    fields = {name: value for name, value in record._asdict().items() if value != defaults[name]}
    return json.dumps({"version": FORMAT_VERSION, **fields}, separators=(",", ":"))


@lru_cache(maxsize=8192)
def read_record(text: str) -> Record:
    try:
        fields = json.loads(text)
        if fields.pop("version") > FORMAT_VERSION:
            raise LostAnchorError("This anchor was saved by a newer version of Cuesmith.")
        return Record(
            **{name: _checked(value, Record._field_defaults[name], name) for name, value in fields.items()}
        )
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise LostAnchorError("What this anchor remembered is damaged.") from None


def _checked(value: Any, default: Any, name: str = "") -> Any:
    """`value`, with tuples for lists, if it is of the same kind as `default`."""
    if isinstance(default, tuple) and isinstance(value, list):
        return tuple(_checked(item, _ITEM_LIKE.get(name, 0)) for item in value)
    if isinstance(value, str) if isinstance(default, str) else default != () and math.isfinite(value):
        return value
    raise ValueError(value)
