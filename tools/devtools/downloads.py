"""What the zips hold of other people's work: wheels and a SoundFont. Both are kept in the cache."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path

from .environments import CACHE, blender_python, bundled_requirements, pip
from .system import SOUNDFONT_PACKAGE, SOUNDFONT_PATH, SetupError
from .targets import OLDEST_NUMPY, Target


def wheels(target: Target) -> list[Path]:
    """The newest wheels that run on the target's oldest numpy, with all that they need except numpy."""
    folder = CACHE / "wheels" / target.name
    stamp = folder / "requirements.stamp"
    arguments = [
        "--only-binary=:all:",
        f"--python-version={target.python}",
        *(f"--platform={tag}" for tag in target.wheel_tags),
        f"numpy=={OLDEST_NUMPY[target.python]}",
        *bundled_requirements(),
        *target.own_requirements,
    ]
    wanted = "\n".join(arguments)
    if not (stamp.exists() and stamp.read_text(encoding="utf-8") == wanted):
        print(f"Fetching the wheels for {target.name}", flush=True)
        shutil.rmtree(folder, ignore_errors=True)
        pip(blender_python(), "download", "--dest", str(folder), *arguments)
        for numpy in folder.glob("numpy-*.whl"):
            numpy.unlink()
        stamp.write_text(wanted, encoding="utf-8")
    return sorted(folder.glob("*.whl"))


def soundfont() -> tuple[Path, Path]:
    """FluidR3Mono and its licence, from Debian's package: the installed one, or else a copy in the cache."""
    unpacked = CACHE / "soundfont"

    def find() -> tuple[Path, Path] | None:
        for root in (Path("/"), unpacked):
            files = root / SOUNDFONT_PATH, root / "usr/share/doc" / SOUNDFONT_PACKAGE / "copyright"
            if all(path.is_file() for path in files):
                return files
        return None

    if not find() and shutil.which("apt-get"):
        _unpack_package(unpacked)
    files = find()
    if files is None:
        raise SetupError(
            f"The SoundFont is missing. Unpack Debian's package {SOUNDFONT_PACKAGE} into {unpacked}, "
            "or build with --no-soundfont."
        )
    return files


def _unpack_package(folder: Path) -> None:
    print(f"Fetching {SOUNDFONT_PACKAGE}", flush=True)
    folder.mkdir(parents=True, exist_ok=True)
    if os.geteuid() == 0:
        subprocess.call(["apt-get", "update", "-qq"])
    subprocess.call(["apt-get", "download", "-qq", SOUNDFONT_PACKAGE], cwd=folder)
    for package in folder.glob("*.deb"):
        subprocess.call(["dpkg-deb", "--extract", package, folder])
        package.unlink()
