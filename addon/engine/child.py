"""Runs an engine task in a child process, so that Blender stays usable and a crash costs nothing.

A task is a function `task(arguments, progress)` of JSON data, named like "render:render_job" from the
engine's folder. The two sides talk through files in a folder of their own, which never blocks.
"""

import importlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .errors import CuesmithError, FileError, LimitError
from .job import Progress
from .packages import explaining_missing_packages

_REPORT_SECONDS = 0.1
_GRACE_SECONDS = 0.5
# The package is loaded by its path, because under Blender its name means something only to Blender.
_BOOTSTRAP = """
import importlib.util, sys
spec = importlib.util.spec_from_file_location("cuesmith", sys.argv[1])
sys.modules["cuesmith"] = importlib.util.module_from_spec(spec)
from cuesmith.addon.engine.child import serve
serve(sys.argv[2])
"""


def find_task(task: str) -> Callable[[dict[str, Any], Progress], Any]:
    module, function = task.split(":")
    return getattr(importlib.import_module(f".{module}", __package__), function)


def _child_variables() -> dict[str, str]:
    """The environment in which a new Python finds the same packages as this one."""
    # Blender ignores PYTHONHOME and its kin, so a person may have them set for some other Python.
    variables = {
        name: value
        for name, value in os.environ.items()
        if not (sys.flags.ignore_environment and name.upper().startswith("PYTHON"))
    }
    search_path = os.pathsep.join(os.fspath(entry) for entry in sys.path if entry)
    return variables | {"PYTHONPATH": search_path, "PYTHONNOUSERSITE": "1" if sys.flags.no_user_site else ""}


class Child:
    """One task on its way. End it with `result` or `cancel`, which also clear its folder away."""

    def __init__(self, task: str, arguments: dict[str, Any]) -> None:
        self._share = 0.0
        package_file = Path(__file__).parents[2] / "__init__.py"
        try:
            self._folder = Path(tempfile.mkdtemp(prefix="cuesmith-job-"))
            (self._folder / "request").write_text(json.dumps([task, arguments]))
            with (self._folder / "log").open("wb") as log:
                self._process = subprocess.Popen(
                    # -P: a stray .py file in the current folder must not be importable.
                    [sys.executable, "-P", "-c", _BOOTSTRAP, str(package_file), str(self._folder)],
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    env=_child_variables(),
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except OSError as error:
            raise FileError(f"Cannot start the background process: {error.strerror}.") from None

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def share_done(self) -> float:
        with suppress(OSError, ValueError):
            self._share = float((self._folder / "progress").read_text())
        return self._share

    def has_ended(self, wait_seconds: float | None = 0.0) -> bool:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(wait_seconds)
        return self._process.returncode is not None

    def result(self) -> Any:
        """Wait for the task. Returns what it returned, or raises its error."""
        status = self._process.wait()
        try:
            reply = json.loads((self._folder / "reply").read_text())
        except (OSError, ValueError):
            log = (self._folder / "log").read_text(errors="replace").strip()
            print(log, file=sys.stderr)
            cause = log.splitlines()[-1] if log else f"exit status {status}"
            raise CuesmithError(f"The background process stopped unexpectedly: {cause}") from None
        finally:
            shutil.rmtree(self._folder, ignore_errors=True)
        if "error" in reply:
            raise CuesmithError(reply["error"])
        return reply["result"]

    def cancel(self) -> None:
        # Losing its folder tells the task to stop at its next report, and to remove its partial files.
        shutil.rmtree(self._folder, ignore_errors=True)
        if not self.has_ended(_GRACE_SECONDS):
            self._process.kill()
            self._process.wait()
        shutil.rmtree(self._folder, ignore_errors=True)


def run_in_child(task: str, arguments: dict[str, Any], *, time_limit_seconds: float | None = None) -> Any:
    """Run a task to its end in a child process. Past the time limit it is stopped, with a LimitError."""
    child = Child(task, arguments)
    try:
        if not child.has_ended(time_limit_seconds):
            raise LimitError(f"Stopped at the time limit of {time_limit_seconds:g} s.")
        return child.result()
    finally:
        child.cancel()


def serve(folder_name: str) -> None:
    """The child's side."""
    folder = Path(folder_name)
    parent_pid = os.getppid()
    next_report = 0.0

    def progress(share: float) -> None:
        nonlocal next_report
        if time.monotonic() < next_report:
            return
        next_report = time.monotonic() + _REPORT_SECONDS
        if os.getppid() != parent_pid or not (folder / "request").exists():
            sys.exit("Cancelled")
        with suppress(OSError):
            (folder / "progress").write_text(f"{share:.4f}")

    task, arguments = json.loads((folder / "request").read_text())
    try:
        with explaining_missing_packages():
            reply = {"result": find_task(task)(arguments, progress)}
    except CuesmithError as error:
        reply = {"error": str(error)}
    except MemoryError:
        reply = {"error": "The computer ran out of memory."}
    (folder / "reply").write_text(json.dumps(reply))
