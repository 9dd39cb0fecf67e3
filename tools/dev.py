#!/usr/bin/env python3
"""Runs, tests, measures and builds Cuesmith. Each command installs what it needs, outside the checkout."""

import argparse
import subprocess
import sys
from pathlib import Path

from devtools import checks, environments, installs, window, zips
from devtools.environments import BPY_VERSIONS, PYTHON_BY_BPY, ROOT, SetupError
from devtools.targets import OLDEST_NUMPY, PLATFORMS, TARGETS

BENCHMARKS = sorted(
    path.stem
    for path in (ROOT / "tools" / "benchmarks").glob("*.py")
    if "\ndef run(" in path.read_text(encoding="utf-8")
)


def demo(arguments: argparse.Namespace) -> int:
    python = environments.blender_python(arguments.bpy)
    return subprocess.call([python, "-m", "cuesmith.addon.cli", "demo", arguments.folder])


def test(arguments: argparse.Namespace) -> int:
    if arguments.install:
        return installs.run_checks(arguments.rest)
    if arguments.window:
        return window.run_tests(arguments.rest)
    return checks.run_tests(BPY_VERSIONS if arguments.bpy == "all" else [arguments.bpy], arguments.rest)


def bench(arguments: argparse.Namespace) -> int:
    unknown = set(arguments.subjects) - set(BENCHMARKS)
    if unknown:
        raise SetupError(f"No benchmark is called {min(unknown)}. There are: {', '.join(BENCHMARKS)}.")
    return checks.run_benchmarks(arguments.bpy, arguments.subjects or BENCHMARKS)


def build(arguments: argparse.Namespace) -> int:
    targets = [
        target
        for target in TARGETS
        if arguments.platform in (None, target.platform) and arguments.python in (None, target.python)
    ]
    if not targets:
        raise SetupError(f"No zip is built for {arguments.platform} on Python {arguments.python}.")
    for target in targets:
        zips.build_zip(target, arguments.output, has_soundfont=not arguments.no_soundfont)
    return 0


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    command = commands.add_parser("demo", help="score a short cut; write demo.blend and demo.mp4")
    command.add_argument("folder", nargs="?", default="demo")
    command.add_argument("--bpy", choices=PYTHON_BY_BPY)
    command.set_defaults(run=demo)

    command = commands.add_parser("test", help="run the tests; other arguments go to pytest")
    command.add_argument(
        "--bpy", choices=[*PYTHON_BY_BPY, "all"], help=f"all is {' and '.join(BPY_VERSIONS)}"
    )
    command.add_argument("--window", action="store_true", help="click through a real Blender window instead")
    command.add_argument(
        "--install",
        action="store_true",
        help=f"build, install and use Cuesmith instead; all, or some of {', '.join(installs.CHECKS)}",
    )
    command.set_defaults(run=test)

    command = commands.add_parser("lint", help="run ruff on all code and mypy on the source")
    command.set_defaults(run=lambda arguments: checks.run_linters())

    command = commands.add_parser("bench", help="measure speed and memory beside the peers")
    command.add_argument("subjects", nargs="*", metavar="SUBJECT", help=", ".join(BENCHMARKS))
    command.add_argument("--bpy", choices=PYTHON_BY_BPY)
    command.set_defaults(run=bench)

    command = commands.add_parser("build", help="make the extension zips")
    command.add_argument("--platform", choices=PLATFORMS, help="default: all")
    command.add_argument("--python", choices=OLDEST_NUMPY, help="Blender's Python; default: both")
    command.add_argument("--no-soundfont", action="store_true", help="leave out FluidR3Mono (MIT)")
    command.add_argument("--output", type=Path, default=ROOT / "dist", metavar="DIR", help="default: dist")
    command.set_defaults(run=build)

    command = commands.add_parser("window", help="run a script in a Blender window with Cuesmith enabled")
    command.add_argument("script", type=Path)
    command.set_defaults(run=lambda arguments: window.run_script(arguments.script))
    return parser


def main() -> int:
    parser = make_parser()
    arguments, rest = parser.parse_known_args()
    if rest and arguments.run is not test:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    arguments.rest = rest
    try:
        return arguments.run(arguments)
    except SetupError as error:
        print(error, file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
