"""The packs that come with Cuesmith, and those in the user's folder."""

import os
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import bpy

from ...engine.errors import CuesmithError, FileError
from ...engine.files import ASSETS, safe_stem, write_text
from ...engine.packs.model import SUFFIX, Header, Pack
from ...engine.packs.sections import read_header, split_sections
from ...engine.suggest import did_you_mean
from ...engine.text import plain_text, read_text
from ..preferences import PACKAGE
from ..sounds import absolute_path

FOLDER_VARIABLE = "CUESMITH_PACKS"


class PackEntry(NamedTuple):
    header: Header
    path: Path
    is_built_in: bool
    problem: str = ""
    """Why the file cannot be read. Its name then stands for the pack's."""


def user_folder() -> Path:
    """It need not exist yet."""
    if folder := os.environ.get(FOLDER_VARIABLE):
        return Path(folder)
    try:
        return Path(bpy.utils.extension_path_user(PACKAGE, path="packs"))
    except ValueError:  # not installed as an extension
        return Path(bpy.utils.user_resource("CONFIG")) / "cuesmith" / "packs"


def _stamp(path: Path) -> tuple[int, int]:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return 0, 0
    return status.st_mtime_ns, status.st_size


@lru_cache(maxsize=512)
def _entry(path: Path, is_built_in: bool, stamp: tuple[int, int]) -> PackEntry:
    try:
        source = f"'{path.name}'"
        return PackEntry(read_header(split_sections(read_text(path), source)[0], source), path, is_built_in)
    except CuesmithError as error:
        return PackEntry(Header(path.stem), path, is_built_in, str(error))


@lru_cache(maxsize=16)
def _read(path: Path, stamp: tuple[int, int]) -> Pack:
    from ...engine.packs.reader import parse_pack

    return parse_pack(read_text(path), f"'{path.name}'")


def _files(folder: Path) -> list[Path]:
    try:
        return sorted(
            path for path in folder.iterdir() if path.suffix.lower() == SUFFIX and path.name[0] != "."
        )
    except OSError:
        return []


def _folded(name: str) -> str:
    return " ".join(plain_text(name).casefold().split())


def pack_entries() -> list[PackEntry]:
    """The built-in packs, then the user's. One of the user's hides a built-in one of the same name."""
    entries = {}
    for folder, is_built_in in ((ASSETS / "packs", True), (user_folder(), False)):
        for path in _files(folder):
            entry = _entry(path, is_built_in, _stamp(path))
            entries[_folded(entry.header.name)] = entry
    return sorted(entries.values(), key=lambda entry: (not entry.is_built_in, _folded(entry.header.name)))


def list_packs() -> list[str]:
    """The names of the packs that can be used."""
    return [entry.header.name for entry in pack_entries() if not entry.problem]


def find_entry(name: str) -> PackEntry:
    for entry in pack_entries():
        if _folded(entry.header.name) == _folded(name):
            return entry
    hint = did_you_mean(name, list_packs()) or f" Choose from {', '.join(list_packs())}."
    raise CuesmithError(f"There is no pack called '{name}'.{hint}")


def load_pack(pack: str | Path) -> Pack:
    """A pack, given its name or its file."""
    is_file = isinstance(pack, Path) or str(pack).lower().endswith(SUFFIX)
    path = absolute_path(pack) if is_file else find_entry(str(pack)).path
    return _read(path, _stamp(path))


def store_pack(name: str, text: str, *, replace: bool) -> Path:
    """Write a pack into the user's folder."""
    folder = user_folder()
    own = (entry for entry in pack_entries() if not entry.is_built_in)
    path = next((entry.path for entry in own if _folded(entry.header.name) == _folded(name)), None)
    if path and not replace:
        raise FileError(f"You already have a pack called '{name}'. Choose another name, or turn on Replace.")
    stem = safe_stem(name)
    while path is None:
        candidate, stem = folder / f"{stem}{SUFFIX}", f"{stem}_"
        path = None if candidate.exists() else candidate
    write_text(path, text)
    return path


def install_pack(path: str | Path, *, replace: bool = False) -> str:
    """Check a shared pack, copy it into the user's folder, and return its name."""
    path = absolute_path(path)
    name = load_pack(path).header.name
    store_pack(name, read_text(path), replace=replace)
    return name
