"""Installs Cuesmith as its users do, into places that hold nothing else, and uses it there."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from . import window, zips
from .environments import (
    BPY_VERSIONS,
    PYTHON_BY_BPY,
    ROOT,
    blender_python,
    clean_python,
    new_environment,
    pip,
)
from .system import SetupError
from .targets import TARGETS

SCRIPTS = ROOT / "tests" / "install"
_TIME_LIMIT_SECONDS = 900


class CheckError(Exception):
    """Cuesmith did not do what it should."""


def _run(command: Sequence[str | Path], *, status: int = 0, cwd: Path = ROOT, **variables: str) -> str:
    """What the command printed. It must end with `status`."""
    done = subprocess.run(
        command,
        cwd=cwd,
        env={**os.environ, "PYTHONPATH": "", **variables},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=_TIME_LIMIT_SECONDS,
        check=False,
    )
    if done.returncode != status or "Traceback" in done.stdout:
        words = " ".join(map(str, command))
        raise CheckError(f"{done.stdout[-6000:]}\n{words}\nended with status {done.returncode}.")
    return done.stdout


def _expect(text: str, printed: str) -> None:
    if text not in printed:
        raise CheckError(f"{printed[-6000:]}\nExpected to read: {text}")


def _linux_zip(python_version: str, folder: Path) -> Path:
    for target in TARGETS:
        if (target.platform, target.python) == ("linux-x64", python_version):
            return zips.build_zip(target, folder)
    raise SetupError(f"No zip is built for a Blender on Python {python_version}.")


def _blender_variables(archive: Path, folder: Path) -> dict[str, str]:
    """A Blender with no settings of its own, in a folder with the kind of name that people have."""
    home = folder / "Zoë's Blender"
    home.mkdir()
    return {
        "BLENDER_USER_RESOURCES": str(home),
        "CUESMITH_ZIP": str(archive),
        "CUESMITH_BLEND": str(folder / "film.blend"),
    }


def _check_zips(folder: Path) -> None:
    for target in TARGETS:
        archive = zips.build_zip(target, folder)
        _run([blender_python(), SCRIPTS / "zip_contents.py", archive, target.python])
        archive.unlink()


def _check_bpy(bpy_version: str, folder: Path) -> None:
    variables = _blender_variables(_linux_zip(PYTHON_BY_BPY[bpy_version], folder), folder)
    command = [clean_python(bpy_version), SCRIPTS / "life_cycle.py"]
    _expect("PASSED", _run(command, cwd=folder, **variables))


def _check_wrong_zip(folder: Path) -> None:
    for python_version, bpy_version, reason in (
        ("3.11", "5.2", "must be less than the maximum version"),
        ("3.13", "4.2", "doesn't meet the minimum supported version"),
        ("3.13", "4.5", "This Python version (3.11) isn't compatible"),
    ):
        place = folder / bpy_version
        variables = _blender_variables(_linux_zip(python_version, place), place)
        _expect(reason, _run([clean_python(bpy_version), SCRIPTS / "refusal.py"], cwd=place, **variables))


def _check_window(folder: Path) -> None:
    archive = _linux_zip(window.blender_versions()[0], folder)
    variables = _blender_variables(archive, folder)
    _expect("PASSED", _run(window.window_command(SCRIPTS / "life_cycle.py"), **variables))

    def command(*arguments: str | Path, status: int = 0) -> str:
        return _run(window.blender_command("--command", *map(str, arguments)), status=status, **variables)

    _expect("Success", command("extension", "validate", archive))
    paper = ["a*b*c*d", "--beats=a=1,b=2,c=1,d=4", "--seconds=10", "--bpm=120", "--slack=1", "--json"]
    _expect('"count": 407', command("cuesmith", "solve", *paper))
    _expect("Sonograph: ", command("cuesmith", "render", folder / "film.blend", "--all", "--allow-scripts"))
    _expect("does not exist", command("cuesmith", "render", folder / "absent.blend", status=2))
    command("cuesmith", "demo", folder / "demo")
    _check_demo(folder / "demo")


def _check_demo(folder: Path) -> None:
    if not (folder / "demo.blend").exists():
        raise CheckError(f"The demo wrote no demo.blend in {folder}.")
    probe = ["ffprobe", "-v", "error", "-show_entries", "stream=codec_type", "-of", "json"]
    kinds = {stream["codec_type"] for stream in json.loads(_run([*probe, folder / "demo.mp4"]))["streams"]}
    if kinds != {"video", "audio"}:
        raise CheckError(f"demo.mp4 holds {kinds}, not picture and sound.")


def _check_pip(python_version: str, folder: Path, *, as_wheel: bool) -> None:
    """This takes the last commit, and lets pip choose every version, bpy's too."""
    python = new_environment(folder / "environment", python_version)
    source = f"git+{ROOT.as_uri()}"
    if as_wheel:
        pip(python, "wheel", "--no-deps", "--wheel-dir", str(folder), source)
        source = str(next(folder.glob("cuesmith-*.whl")))
    pip(python, "install", "--no-compile", source)
    pip(python, "check")
    chosen = _run([python, "-m", "pip", "freeze"]).split()
    print(", ".join(line for line in chosen if line.startswith(("bpy=", "numpy=", "scipy=", "opencv"))))
    command = Path(python).with_name("cuesmith")
    _run([command, "demo"], cwd=folder)
    _check_demo(folder / "demo")
    _expect("Nothing needed an update", _run([command, "render", "demo/demo.blend"], cwd=folder))
    _run([command, "cuts", "demo/demo.mp4", "--json"], cwd=folder)
    _run([command, "compose", "all-interval", "-o", "row.mid"], cwd=folder)


CHECKS: dict[str, Callable[[Path], None]] = {
    "zips": _check_zips,
    **{f"bpy-{version}": partial(_check_bpy, version) for version in ("4.2", *BPY_VERSIONS)},
    "wrong-zip": _check_wrong_zip,
    "window": _check_window,
    "pip-wheel": partial(_check_pip, "3.11", as_wheel=True),
    "pip-git": partial(_check_pip, "3.13", as_wheel=False),
}


def run_checks(names: Sequence[str]) -> int:
    """Run the named checks, or else all."""
    unknown = set(names) - set(CHECKS)
    if unknown:
        raise SetupError(f"No install check is called {min(unknown)}. There are: {', '.join(CHECKS)}.")
    if sys.platform != "linux" or not shutil.which("ffprobe"):
        raise SetupError("The install checks need Linux, and FFmpeg's ffprobe on PATH.")
    window.SCRATCH.mkdir(exist_ok=True)
    names, failed_count = names or list(CHECKS), 0
    for name in names:
        with tempfile.TemporaryDirectory(prefix=f"install-{name}-", dir=window.SCRATCH) as folder:
            try:
                CHECKS[name](Path(folder))
                print(f"PASSED {name}", flush=True)
            except (CheckError, SetupError, subprocess.TimeoutExpired) as error:
                print(f"{error}\nFAILED {name}", flush=True)
                failed_count += 1
    print(f"{len(names) - failed_count} passed, {failed_count} failed")
    return 1 if failed_count else 0
