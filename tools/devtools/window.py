"""Opens a real Blender window with this checkout enabled as an add-on."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .environments import CACHE, ROOT, blender_python, bundled_requirements, pip
from .system import SetupError

VIRTUAL_WINDOW = ROOT.parent / "shared" / "tools" / "blender-window"
# The virtual window sees this folder and the checkout, and nothing else of the machine.
SCRATCH = Path(tempfile.gettempdir()) / "blender-window"
_PRINT_VERSIONS = "import sys, numpy; print('VERSIONS', '%d.%d' % sys.version_info[:2], numpy.__version__)"
_NO_SPLASH = "import bpy; bpy.context.preferences.view.show_splash = False"
_ENABLE = "import addon_utils; addon_utils.enable('cuesmith', default_set=True)"


def blender_command(*arguments: str) -> list[str]:
    """The command line that runs Blender without a window."""
    if VIRTUAL_WINDOW.exists():
        return [str(VIRTUAL_WINDOW), "exec", "blender", *arguments]
    if not shutil.which("blender"):
        raise SetupError("This needs a real window: put `blender` on PATH.")
    return ["blender", *arguments]


def blender_versions() -> list[str]:
    """The versions of that Blender's Python and numpy."""
    command = blender_command("-b", "--factory-startup", "--python-expr", _PRINT_VERSIONS)
    return subprocess.check_output(command, cwd=ROOT, text=True).partition("VERSIONS")[2].split()[:2]


def window_command(script: Path, *options: str) -> list[str]:
    """The command line that opens the window, with no splash, and runs `script` in it."""
    options = ("--python-expr", _NO_SPLASH, *options)
    if VIRTUAL_WINDOW.exists():
        return [str(VIRTUAL_WINDOW), "run", str(script.resolve()), *options]
    return blender_command("--enable-event-simulate", *options, "--python", str(script.resolve()))


def _dependencies() -> Path:
    """A folder with Cuesmith's dependencies for the Python of that Blender."""
    stamp = CACHE / "window.stamp"
    folder = SCRATCH / "site-packages"
    wanted = "\n".join([*blender_command(), *bundled_requirements()])
    if not (folder.exists() and stamp.exists() and stamp.read_text() == wanted):
        python_version, numpy_version = blender_versions()
        shutil.rmtree(folder, ignore_errors=True)
        target = [
            "--target",
            str(folder),
            "--python-version",
            python_version,
            "--only-binary=:all:",
            "--no-compile",
        ]
        pip(blender_python(), "install", *target, f"numpy=={numpy_version}", *bundled_requirements())
        for own_numpy in folder.glob("numpy*"):
            shutil.rmtree(own_numpy)
        stamp.write_text(wanted)
    return folder


def run_script(script: Path) -> int:
    """Run `script` in the window. It can import `cuesmith` and the tests' `support`."""
    SCRATCH.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=SCRATCH) as home:
        addons = Path(home) / "scripts" / "addons"
        addons.mkdir(parents=True)
        (addons / "cuesmith").symlink_to(ROOT, target_is_directory=True)
        variables = {
            **os.environ,
            "BLENDER_USER_RESOURCES": home,
            "BLENDER_USER_SCRIPTS": str(addons.parent),
            "PYTHONPATH": os.pathsep.join([str(_dependencies()), str(ROOT / "tests")]),
        }
        command = window_command(script, "--python-use-system-env", "--python-expr", _ENABLE)
        return subprocess.call(command, cwd=ROOT, env=variables)


def run_tests(names: Sequence[str]) -> int:
    """Run the scripts in tests/window, or those of them that are named."""
    scripts = [
        path for path in sorted((ROOT / "tests" / "window").glob("*.py")) if not names or path.stem in names
    ]
    failed = [script.stem for script in scripts if run_script(script)]
    for name in failed:
        print(f"FAILED {name}")
    print(f"{len(scripts) - len(failed)} passed, {len(failed)} failed")
    return 1 if failed or not scripts else 0
