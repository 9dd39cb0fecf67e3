"""Any sound that Blender can play, as a file that the engine can read."""

import hashlib
from pathlib import Path
from typing import Any

import bpy

from ..engine.errors import CuesmithError, FileError
from ..engine.files import atomic_path
from ..engine.job import HASH_DIGITS, file_reference

_packed_digests: dict[tuple[int, int], str] = {}


def absolute_path(path: str | Path, library: bpy.types.Library | None = None) -> Path:
    """A path as Blender stores it, perhaps relative to the .blend, as the system understands it."""
    return Path(bpy.path.native_pathsep(bpy.path.abspath(str(path), library=library))).resolve()


def scratch_folder() -> Path:
    """A folder that Blender clears away when it quits."""
    return Path(bpy.app.tempdir) / "cuesmith"


def sound_reference(source: Any) -> dict[str, Any]:
    """A path, a Sound, a sound strip or a movie strip, as a job names it. Cheap: nothing is decoded yet."""
    if isinstance(source, str | Path):
        return {**file_reference(absolute_path(source)), "_undecoded": True}
    if getattr(source, "type", "") == "MOVIE":
        return sound_reference(absolute_path(source.filepath, source.id_data.library))
    sound = source if isinstance(source, bpy.types.Sound) else getattr(source, "sound", None)
    if sound is None:
        raise CuesmithError(f"'{source.name}' has no sound. Choose a sound strip or a movie strip.")
    if sound.packed_file is None:
        return sound_reference(absolute_path(sound.filepath, sound.library))
    key = (sound.session_uid, sound.packed_file.size)
    if key not in _packed_digests:
        _packed_digests[key] = hashlib.sha256(sound.packed_file.data).hexdigest()[:HASH_DIGITS]
    return {"digest": _packed_digests[key], "_packed": sound.name_full, "_undecoded": True}


def _unpack(reference: dict[str, Any]) -> Path:
    sound = next(sound for sound in bpy.data.sounds if sound.name_full == reference["_packed"])
    path = scratch_folder() / f"packed-{reference['digest']}{Path(sound.filepath).suffix}"
    if not path.exists():
        with atomic_path(path) as partial:
            partial.write_bytes(sound.packed_file.data)
    return path


def _decode(path: Path, decoded: Path, name: str) -> None:
    try:
        import aud
    except ImportError:
        raise FileError(
            f"This build of Blender has no audio module to decode '{name}'. Use a WAV, FLAC, Ogg or MP3 file."
        ) from None
    try:
        sound = aud.Sound(str(path))
        sample_rate, channels = sound.specs
        with atomic_path(decoded) as partial:
            # Not WAV: Blender's writer fails on one whose length is a multiple of 1024, as all AAC is.
            sound.write(
                str(partial), int(sample_rate), channels, aud.FORMAT_S32, aud.CONTAINER_FLAC, aud.CODEC_FLAC
            )
    except aud.error:
        raise FileError(
            f"'{name}' has no sound that Blender can read. It may be silent or damaged."
        ) from None


def readable_path(reference: dict[str, Any]) -> Path:
    """A file with the referenced sound that `engine.audio.files` reads: unpacked and decoded where needed."""
    from ..engine.audio.files import open_audio

    path = _unpack(reference) if "_packed" in reference else Path(reference["_path"])
    try:
        with open_audio(path):
            return path
    except FileError:
        decoded = scratch_folder() / f"decoded-{reference['digest']}.flac"
    if not decoded.exists():
        _decode(path, decoded, reference.get("_packed", str(path)))
    return decoded


def make_readable(data: Any) -> None:
    """Point the "_path" of every sound reference inside `data` at a readable file."""
    if isinstance(data, dict):
        if data.pop("_undecoded", False):
            data["_path"] = str(readable_path(data))
        data = list(data.values())
    if isinstance(data, list):
        for item in data:
            make_readable(item)
