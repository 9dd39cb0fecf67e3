"""Where renders are kept: in a folder beside the .blend, or in a scratch folder until it is first saved."""

import math
import os
import re
import time
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import bpy

from ..engine.errors import FileError
from ..engine.files import PARTIAL_PREFIX, atomic_path, safe_stem
from ..engine.job import HASH_DIGITS
from .sounds import absolute_path, scratch_folder

FOLDER_SUFFIX = "_cuesmith"
_RENDER_NAME = re.compile(rf".+\.cue-[0-9a-f]{{{HASH_DIGITS}}}\.wav")
_ABANDONED_SECONDS = 3600

_paths_before_save: dict[str, str] = {}
_names_in_saved_file: set[str] = set()


class CleanUp(NamedTuple):
    removed: list[Path]
    kept_for_saved_file: list[Path]
    """Unused now, but played by the .blend as it was last saved."""


def render_folder(blend_path: str = "") -> Path:
    """Each .blend has its own, so that cleaning up after one cannot hurt another."""
    blend = Path(blend_path or bpy.data.filepath)
    return blend.absolute().with_name(blend.stem + FOLDER_SUFFIX) if blend.name else scratch_folder()


def render_path(cue_name: str, job_hash: str) -> Path:
    return render_folder() / f"{safe_stem(cue_name)}.cue-{job_hash}.wav"


def is_whole(path: str | Path) -> bool:
    """Whether a render is there, and as long as its header says. A copy or a sync can leave half of one."""
    try:
        status = os.stat(path)  # noqa: PTH116 (this runs for every cue in every staleness check)
        return _length_in_header(path, status.st_size, status.st_mtime_ns) <= status.st_size
    except (OSError, ValueError):
        return False


@lru_cache(maxsize=1024)
def _length_in_header(path: str | Path, size_bytes: int, modified_ns: int) -> float:
    with Path(path).open("rb") as file:
        header = file.read(8)
    return int.from_bytes(header[4:], "little") + 8 if header.startswith(b"RIFF") else math.inf


def can_play(sound: bpy.types.Sound) -> bool:
    return bool(sound.packed_file) or is_whole(bpy.path.abspath(sound.filepath, library=sound.library))


def _stored_path(path: Path) -> str:
    """The path of a file in the render folder, as a Sound stores it."""
    return f"//{path.parent.name}/{path.name}" if bpy.data.filepath else str(path)


def _copy_into(folder: Path, source: Path) -> Path:
    import shutil

    target = folder / source.name
    if not is_whole(target):
        with atomic_path(target) as partial:
            shutil.copyfile(source, partial)
    return target


def load_render(path: Path, job_hash: str) -> bpy.types.Sound:
    """A new Sound for a finished render. The old one stays as it is, for undo and copied scenes."""
    # The project may have been saved somewhere else while the render ran.
    path = _copy_into(render_folder(), path)
    sound = bpy.data.sounds.load(str(path), check_existing=False)
    sound.filepath, sound.cuesmith_hash, sound.use_fake_user = _stored_path(path), job_hash, False
    return sound


def drop_if_unused(sound: bpy.types.Sound | None) -> None:
    if sound is not None and sound.cuesmith_hash and not sound.users:
        bpy.data.sounds.remove(sound)


def _renders() -> Iterator[bpy.types.Sound]:
    for sound in bpy.data.sounds:
        is_local_file = not sound.library and not sound.packed_file
        if (
            sound.cuesmith_hash
            and sound.users
            and is_local_file
            and _RENDER_NAME.fullmatch(_file_name(sound))
        ):
            yield sound


def _file_name(sound: bpy.types.Sound) -> str:
    return re.split(r"[/\\]", sound.filepath)[-1]


def gather(blend_path: str) -> None:
    """Before a save: copy the renders in use beside `blend_path`, and point the sounds there."""
    folder = render_folder(blend_path)
    _paths_before_save.clear()
    for sound in _renders():
        source = absolute_path(sound.filepath)
        if not is_whole(source):
            continue
        target = _copy_into(folder, source)
        try:
            # Blender is about to rebase relative paths from the old .blend to the new.
            stored = bpy.path.relpath(
                str(target), start=str(Path(bpy.data.filepath or blend_path).absolute().parent)
            )
        except ValueError:  # on another drive
            stored = f"//{folder.name}/{target.name}"
        if stored != sound.filepath:
            _paths_before_save[sound.name] = sound.filepath
            sound.filepath = stored


def is_open_file(blend_path: str) -> bool:
    return bool(bpy.data.filepath) and Path(blend_path).resolve() == Path(bpy.data.filepath).resolve()


def finish_save(blend_path: str, *, succeeded: bool) -> None:
    """After a failed save, or the saving of a copy, the open file keeps its own renders."""
    if succeeded and is_open_file(blend_path):
        note_saved_file()
    else:
        for name, path in _paths_before_save.items():
            bpy.data.sounds[name].filepath = path
    _paths_before_save.clear()


def note_saved_file() -> None:
    """The open file is as it is on disk: remember what it plays."""
    find_renders()
    _names_in_saved_file.clear()
    _names_in_saved_file.update(map(_file_name, _renders()))


def find_renders() -> None:
    """Point sounds at the render folder where their file is there, as after a move or an undo past a save."""
    for sound in _renders() if bpy.data.filepath else ():
        path = render_folder() / _file_name(sound)
        if sound.filepath.replace("\\", "/") != _stored_path(path) and is_whole(path):
            sound.filepath = _stored_path(path)


def _is_leftover(path: Path) -> bool:
    if not _RENDER_NAME.fullmatch(path.name) or not path.is_file():
        return False
    return not path.name.startswith(PARTIAL_PREFIX) or time.time() - path.stat().st_mtime > _ABANDONED_SECONDS


def clean_up() -> CleanUp:
    """Delete this file's renders that nothing plays. Files that Cuesmith did not name are never touched."""
    folder = render_folder()
    used = {_file_name(sound) for sound in bpy.data.sounds if sound.users}
    result = CleanUp([], [])
    try:
        for path in sorted(folder.iterdir()) if folder.is_dir() else ():
            if path.name in used or not _is_leftover(path):
                continue
            if path.name in _names_in_saved_file:
                result.kept_for_saved_file.append(path)
            else:
                path.unlink()
                result.removed.append(path)
    except OSError as error:
        raise FileError(f"Cannot clean up '{error.filename}': {error.strerror}.") from None
    return result
