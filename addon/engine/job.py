"""A job is everything that decides a cue's samples, as JSON data. Same job, same samples.

    kind          "score", "tpl", "sonograph" or "tapestry"
    sample_rate   Hz
    frame_rate    exact, as text: "24000/1001"
    seconds       the cue's length, exact, as text
    hits          [{"name", "seconds", ...}], exact times from the cue's start, in time order
    source        what the kind's own renderer needs
    mix           voices, fades, loudness and ducking

No time in a job counts from the start of the timeline, so a cue that only moves keeps its hash.
A key that starts with "_" is left out of the hash: it says where something is, not what it is.
"""

import hashlib
import json
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any

from .errors import FileError
from .files import require_file

Job = dict[str, Any]
Progress = Callable[[float], None]
"""Called with the share of the work that is done, 0 to 1."""

HASH_DIGITS = 16
_PROBE_BYTES = 2**16
_MAX_PROBES = 512


def no_progress(share: float) -> None:
    """The `Progress` of callers who do not watch."""


def job_seconds(job: Job) -> float:
    """The length of the job's cue."""
    return float(Fraction(job["seconds"]))


def _hashed_part(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _hashed_part(item) for key, item in value.items() if not key.startswith("_")}
    if isinstance(value, list | tuple):
        return [_hashed_part(item) for item in value]
    return value


def job_hash(data: Any) -> str:
    """Names a job, or any other JSON data, by its content.

    Users' names belong in values and never in keys, where a leading "_" would hide them from the hash.
    """
    text = json.dumps(data, sort_keys=True)
    if '"_' in text:
        text = json.dumps(_hashed_part(data), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:HASH_DIGITS]


def file_reference(path: str | Path) -> dict[str, str]:
    """A file as a job names it: by content, so that moving a project makes nothing stale."""
    path = require_file(path)
    status = path.stat()
    return {"_path": str(path), "digest": _digest(path, status.st_size, status.st_mtime_ns, status.st_ino)}


@lru_cache(maxsize=16384)
def _digest(path: Path, size_bytes: int, modified_ns: int, inode: int) -> str:
    digest = hashlib.sha256(str(size_bytes).encode())
    try:
        with path.open("rb") as file:
            # Up to 32 MB is read whole. Footage is probed at even steps, or opening a project would crawl.
            for offset in range(0, size_bytes, max(_PROBE_BYTES, size_bytes // _MAX_PROBES)):
                file.seek(offset)
                digest.update(file.read(_PROBE_BYTES))
    except OSError as error:
        raise FileError(f"Cannot read '{path}': {error.strerror}.") from None
    return digest.hexdigest()[:HASH_DIGITS]
