"""What enabling Cuesmith adds to Blender's start, beside an add-on that comes with Blender."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from devtools.zips import source_files

from .measure import Row

TARGET_MS = 100
_REPEATS = 9
# Each enabling gets a new process, since only the first one pays for the imports.
_ENABLE = """
import json, sys, time
import bpy, addon_utils
name = sys.argv[1]
count, wall, processor = len(sys.modules), time.perf_counter(), time.process_time()
assert addon_utils.enable(name, default_set=True)
times = [1000 * (time.perf_counter() - wall), 1000 * (time.process_time() - processor)]
print("ENABLED", json.dumps([*times, len(sys.modules) - count]), flush=True)
addon_utils.disable(name, default_set=True)
"""


def _enable(name: str, folder: str) -> list[float]:
    """Milliseconds on the clock and on the processor, and the number of modules that were imported."""
    variables = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", _ENABLE, name]
    printed = subprocess.check_output(command, cwd=folder, env=variables, text=True, timeout=120)
    return json.loads(printed.partition("ENABLED")[2].splitlines()[0])


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        # A copy starts with nothing compiled, like a new install.
        for name, path in source_files().items():
            copy = Path(folder, "cuesmith", name)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
        first_ms = _enable("cuesmith", folder)[0]
        wall_ms, processor_ms, module_count = min(_enable("cuesmith", folder) for _ in range(_REPEATS))
        peer_ms = min(_enable("rigify", folder) for _ in range(_REPEATS))[0]
    measured = f"{wall_ms:.0f} ms ({processor_ms:.0f} ms of processor, {module_count} modules)"
    return [
        Row("Enabling Cuesmith", measured, f"under {TARGET_MS} ms", wall_ms < TARGET_MS),
        Row(
            "Enabling Blender's own Rigify",
            f"{peer_ms:.0f} ms; Cuesmith takes {wall_ms / peer_ms:.2f} of that",
        ),
        Row("Enabling Cuesmith the first time, when Python compiles it", f"{first_ms:.0f} ms"),
    ]
