"""System libraries and programs, which pip cannot install."""

import ctypes.util
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

Needs = dict[str, Callable[[], object]]
"""Debian's name for a package, and the test of whether the machine has what it brings."""


class SetupError(Exception):
    """Something that the machine lacks, in words for the person at the terminal."""


def _library(name: str) -> Callable[[], object]:
    return lambda: ctypes.util.find_library(name)


BPY_NEEDS: Needs = {
    "libx11-6": _library("X11"),
    "libxi6": _library("Xi"),
    "libxxf86vm1": _library("Xxf86vm"),
    "libxfixes3": _library("Xfixes"),
    "libxrender1": _library("Xrender"),
    "libxkbcommon0": _library("xkbcommon"),
    "libsm6": _library("SM"),
    "libgl1": _library("GL"),
    "libegl1": _library("EGL"),
}
SOUNDFONT_PACKAGE = "fluidr3mono-gm-soundfont"
SOUNDFONT_PATH = "usr/share/sounds/sf3/FluidR3Mono_GM.sf3"
TEST_NEEDS: Needs = {
    SOUNDFONT_PACKAGE: Path("/", SOUNDFONT_PATH).exists,
    "ffmpeg": lambda: shutil.which("ffmpeg"),
    "fluidsynth": lambda: shutil.which("fluidsynth"),
}
BENCHMARK_NEEDS: Needs = {**TEST_NEEDS, "csound": lambda: shutil.which("csound")}


def provide(needs: Needs, *, required: bool) -> None:
    """Install what is missing, where this is root on Debian or its kin. Otherwise name it."""
    missing = [package for package, present in needs.items() if sys.platform == "linux" and not present()]
    if not missing:
        return
    if os.geteuid() == 0 and shutil.which("apt-get"):
        print(f"Installing {', '.join(missing)}", flush=True)
        quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "update", "-qq"])
        install = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *missing]
        if subprocess.call(install, env=quiet, stdout=subprocess.DEVNULL) == 0:
            return
    advice = f"System packages are missing. On Debian or Ubuntu: sudo apt-get install {' '.join(missing)}"
    if required:
        raise SetupError(advice)
    print(f"{advice}\nWhat needs them is skipped.", file=sys.stderr)
