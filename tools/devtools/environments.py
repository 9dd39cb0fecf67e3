"""Virtual environments, kept in the user's cache folder and filled on first use."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from . import system
from .system import SetupError
from .targets import OLDEST_NUMPY

ROOT = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("CUESMITH_DEV_CACHE", Path.home() / ".cache" / "cuesmith-dev"))
SOURCE = ["__init__.py", "registration.py", "addon", "operators", "panels"]
PYTHON_BY_BPY = {"4.2": "3.11", "4.3": "3.11", "4.5": "3.11", "5.2": "3.13", "5.3": "3.13"}
BPY_VERSIONS = ["4.5", "5.2"]
"""Those that every change is tested on."""
PEERS = ["sms-tools", "librosa", "scenedetect", "opencv-python-headless", "ortools", "soundfile"]
_PYTHON_IN_ENVIRONMENT = "Scripts/python.exe" if os.name == "nt" else "bin/python"


def find_python(version: str) -> str | None:
    """A Python of this minor version: the running one, one on PATH, or one of pyenv's."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    in_pyenv = map(str, pyenv.glob(f"versions/{version}.*/bin/python"))
    for candidate in filter(None, (sys.executable, shutil.which(f"python{version}"), *in_pyenv)):
        answer = subprocess.run([candidate, "--version"], capture_output=True, text=True, check=False)
        if answer.stdout.startswith(f"Python {version}."):
            return candidate
    return None


def pip(python: str, *arguments: str) -> None:
    """Run pip, showing its output only if it fails."""
    done = subprocess.run([python, "-m", "pip", *arguments], capture_output=True, text=True, check=False)
    if done.returncode:
        raise SetupError(f"{done.stdout[-2000:]}{done.stderr[-4000:]}\npip {' '.join(arguments)} failed.")


def new_environment(folder: Path, python_version: str) -> str:
    """The Python of an empty environment in `folder`, or of the one that is there."""
    python = folder / _PYTHON_IN_ENVIRONMENT
    if not python.exists():
        base = find_python(python_version)
        if base is None:
            raise SetupError(
                f"{folder.name} needs Python {python_version}, which is neither on PATH nor in pyenv."
            )
        if subprocess.call([base, "-m", "venv", folder]):
            shutil.rmtree(folder, ignore_errors=True)
            raise SetupError(f"{base} cannot make an environment. On Debian, install python3-venv.")
    return str(python)


def environment(name: str, python_version: str, requirements: Sequence[str], *, made_from: str = "") -> str:
    """The Python of the environment `name`. It is filled again when `requirements` or `made_from` change."""
    folder = CACHE / name
    python = folder / _PYTHON_IN_ENVIRONMENT
    stamp = folder / "requirements.stamp"
    wanted = "\n".join([*requirements, made_from])
    if not (python.exists() and stamp.exists() and stamp.read_text(encoding="utf-8") == wanted):
        print(f"Setting up {folder}", flush=True)
        pip(new_environment(folder, python_version), "install", *requirements)
        stamp.write_text(wanted, encoding="utf-8")
    return str(python)


def _bpy_requirements(bpy_version: str) -> list[str]:
    if bpy_version in ("4.2", "4.3"):
        # The oldest Blender, and the oldest bpy that has sound, each with the numpy that Blender came with.
        return [f"bpy=={bpy_version}.0", f"numpy=={OLDEST_NUMPY['3.11']}"]
    return [f"bpy=={bpy_version}.*"]


def clean_python(bpy_version: str) -> str:
    """A Python that holds only bpy, as Blender is before anything is installed into it."""
    system.provide(system.BPY_NEEDS, required=True)
    return environment(f"clean-bpy-{bpy_version}", PYTHON_BY_BPY[bpy_version], _bpy_requirements(bpy_version))


def blender_python(bpy_version: str | None = None) -> str:
    """A Python with bpy, the test tools and this checkout. By default, the first that the machine can run."""
    if bpy_version is None:
        bpy_version = next((bpy for bpy in BPY_VERSIONS if find_python(PYTHON_BY_BPY[bpy])), None)
    if bpy_version is None:
        raise SetupError("Blender's Python module needs Python 3.11 or 3.13. Install one of them.")
    system.provide(system.BPY_NEEDS, required=True)
    return environment(
        f"bpy-{bpy_version}",
        PYTHON_BY_BPY[bpy_version],
        [*_bpy_requirements(bpy_version), "--editable", f"{ROOT}[test]"],
        made_from=(ROOT / "pyproject.toml").read_text(encoding="utf-8").partition("[tool.")[0],
    )


def peer_python() -> str:
    """A Python with the programs that the benchmarks compare against."""
    return environment("peers", "3.11", PEERS)


def bundled_requirements() -> list[str]:
    """What Cuesmith needs beyond the bpy and numpy that Blender brings."""
    # Read by pattern, because the Python that runs this may be older than tomllib.
    project = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    listed = project.partition("\ndependencies = [")[2].partition("\n]")[0]
    return [name for name in re.findall(r'"(.+)",', listed) if not name.startswith(("bpy", "numpy"))]
