"""Tests, linters and benchmarks."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from . import system
from .environments import CACHE, ROOT, SOURCE, blender_python, peer_python


def run_tests(bpy_versions: Sequence[str | None], pytest_arguments: Sequence[str]) -> int:
    """Run pytest on each version of bpy, side by side. The first prints as it goes, the others after it."""
    system.provide(system.TEST_NEEDS, required=False)
    first, *others = ([blender_python(bpy), "-m", "pytest", "-q", *pytest_arguments] for bpy in bpy_versions)
    with ExitStack() as stack:
        logs = [stack.enter_context(tempfile.TemporaryFile("w+")) for _ in others]
        runs = [
            subprocess.Popen(command, cwd=ROOT, stdout=log, stderr=log)
            for command, log in zip(others, logs, strict=True)
        ]
        statuses = [subprocess.call(first, cwd=ROOT), *(run.wait() for run in runs)]
        for log in logs:
            log.seek(0)
            sys.stdout.write(log.read())
    return next((status for status in statuses if status), 0)


def run_linters() -> int:
    python = blender_python()
    statuses = [
        subprocess.call([python, "-m", "ruff", "check", "--output-format=concise"], cwd=ROOT),
        subprocess.call([python, "-m", "ruff", "format", "--check", "--output-format=concise"], cwd=ROOT),
    ]
    # mypy names a package after its folder, and a checkout's folder can be called anything.
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "cuesmith").symlink_to(ROOT, target_is_directory=True)
        options = ["--config-file", str(ROOT / "pyproject.toml"), "--cache-dir", str(CACHE / "mypy")]
        sources = [f"cuesmith/{name}" for name in SOURCE]
        statuses.append(subprocess.call([python, "-m", "mypy", *options, *sources], cwd=folder))
    return max(statuses)


def run_benchmarks(bpy_version: str | None, subjects: Sequence[str]) -> int:
    """Each subject in a process of its own, so that none warms or fills anything for another."""
    system.provide(system.BENCHMARK_NEEDS, required=True)
    python = blender_python(bpy_version)
    variables = {**os.environ, "CUESMITH_PEER_PYTHON": peer_python()}
    command = [python, "-m", "benchmarks"]
    return max(abs(subprocess.call([*command, name], cwd=ROOT / "tools", env=variables)) for name in subjects)
