"""Templates shared as a file: a zip of library.json and a WAV file for each recorded template.

library.json is {"format": 1, "templates": [...]}. The templates are as in templates.py, with plain numbers,
and with "sound", the name of an entry of the zip, in place of "file".
"""

import json
import shutil
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..errors import CuesmithError, FileError, LimitError
from ..files import atomic_path, require_file
from ..text import MAX_TEXT_BYTES, decode_text
from .template_sound import MAX_SOUND_BYTES, check_template_sound
from .templates import (
    GROUPS,
    KINDS,
    RECORDED,
    Spec,
    check_members,
    check_name,
    check_script,
    check_settings,
)

FORMAT = 1
MAX_TEMPLATES = 5000
MAX_LIBRARY_BYTES = 2**31
_INDEX = "library.json"
_NOT_SETTINGS = ("name", "kind", "sound", "members", "script")
_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    RuntimeError,
    ValueError,
    OSError,
)


def write_library(path: str | Path, specs: Sequence[Spec]) -> None:
    """The same templates always give the same bytes."""
    with atomic_path(path) as partial, zipfile.ZipFile(partial, "w") as archive:
        stored = []
        for index, spec in enumerate(specs):
            stored.append({key: value for key, value in spec.items() if key != "file" and key[0] != "_"})
            if "file" in spec:
                name = stored[-1]["sound"] = f"sounds/{index + 1}.wav"
                archive.writestr(
                    zipfile.ZipInfo(name), Path(spec["file"]["_path"]).read_bytes(), zipfile.ZIP_DEFLATED
                )
        text = json.dumps({"format": FORMAT, "templates": stored}, indent=1, ensure_ascii=False)
        archive.writestr(zipfile.ZipInfo(_INDEX), text, zipfile.ZIP_DEFLATED)


def read_library(path: str | Path, folder: Path) -> list[Spec]:
    """The file's templates, all checked. Each sound is unpacked into `folder`, and "sound" is its path."""
    try:
        with zipfile.ZipFile(require_file(path)) as archive:
            specs = _read_index(archive, path)
            room_bytes = MAX_LIBRARY_BYTES
            for index, spec in enumerate(specs):
                try:
                    _check(spec, specs)
                    if spec["kind"] in RECORDED:
                        room_bytes -= _unpack(archive, spec, folder / f"{index + 1}.wav", room_bytes)
                except CuesmithError as error:
                    raise type(error)(f"'{path}', template {spec['name']!r}: {error}") from None
    except _ZIP_ERRORS as error:
        raise FileError(f"Cannot read '{path}' as a template library: {error}.") from None
    return specs


def _read_index(archive: zipfile.ZipFile, path: str | Path) -> list[Spec]:
    if _INDEX not in archive.namelist():
        raise FileError(f"'{path}' is not a template library: it has no {_INDEX}.")
    if archive.getinfo(_INDEX).file_size > MAX_TEXT_BYTES:
        raise LimitError(f"'{path}': {_INDEX} is larger than the limit of {MAX_TEXT_BYTES // 2**20} MB.")
    with archive.open(_INDEX) as file:
        index = json.loads(decode_text(file.read(MAX_TEXT_BYTES), f"'{path}': {_INDEX}"))
    version: Any = index.get("format") if isinstance(index, dict) else None
    if isinstance(version, int) and version > FORMAT:
        raise FileError(
            f"'{path}' was saved by a newer Cuesmith (format {version}; this one reads up to {FORMAT}). "
            "Update Cuesmith to open it."
        )
    specs: Any = index.get("templates") if version == FORMAT else None
    if not isinstance(specs, list) or not all(isinstance(spec, dict) for spec in specs):
        raise FileError(f"'{path}' is damaged: {_INDEX} needs a format and a list of templates.")
    if len(specs) > MAX_TEMPLATES:
        raise LimitError(f"'{path}' holds more than the limit of {MAX_TEMPLATES:,} templates.")
    if not all(isinstance(spec.get("name"), str) for spec in specs) or len({s["name"] for s in specs}) < len(
        specs
    ):
        raise FileError(f"'{path}' is damaged: each template needs a name of its own.")
    return specs


def _check(spec: Spec, specs: list[Spec]) -> None:
    check_name(spec["name"])
    kind = spec.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        raise CuesmithError(f"Its kind must be one of {', '.join(KINDS)}.")
    own = {"sound": kind in RECORDED, "members": kind in GROUPS, "script": kind == "script"}
    check_settings(
        kind, {key: value for key, value in spec.items() if not own.get(key, key in _NOT_SETTINGS)}
    )
    if kind in GROUPS:
        check_members(kind, spec.setdefault("members", []))
        if missing := {member["template"] for member in spec["members"]} - {other["name"] for other in specs}:
            raise CuesmithError(f"It plays '{min(missing)}', which is not in the file.")
    if kind == "script":
        check_script(spec.get("script"))


def _unpack(archive: zipfile.ZipFile, spec: Spec, target: Path, room_bytes: int) -> int:
    """The names in the zip are only looked up, and never used as paths."""
    try:
        entry = archive.getinfo(spec["sound"])
    except (KeyError, TypeError):
        raise FileError("Its sound is not in the file.") from None
    if entry.file_size > min(MAX_SOUND_BYTES, room_bytes):
        raise LimitError(
            f"A sound may have {MAX_SOUND_BYTES // 2**20} MB, and a library {MAX_LIBRARY_BYTES // 2**30} GB."
        )
    with archive.open(entry) as source, target.open("wb") as file:
        shutil.copyfileobj(source, file)
    check_template_sound(target, spec["kind"])
    spec["sound"] = str(target)
    return entry.file_size
