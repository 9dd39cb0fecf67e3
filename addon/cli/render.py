"""`cuesmith render`: update the cues of a .blend, and save it."""

import argparse
from pathlib import Path
from types import ModuleType
from typing import Any

from ..engine.errors import CuesmithError, FileError
from ..engine.files import require_file
from ..engine.quiet import STANDARD_OUTPUT, silenced
from ..engine.suggest import did_you_mean
from .blender import start_blender


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE.blend")
    parser.add_argument("--cue", action="append", metavar="NAME", help="only this cue; can be repeated")
    parser.add_argument("--all", action="store_true", help="render cues that are not stale too")
    parser.add_argument("--allow-scripts", action="store_true", help="let the file's ChucK scripts run")


def _open(bpy: ModuleType, path: Path) -> None:
    try:
        with silenced(STANDARD_OUTPUT):
            bpy.ops.wm.open_mainfile(filepath=str(path), use_scripts=False)
    except RuntimeError:
        raise FileError(
            f"Blender cannot open '{path}'. It is damaged, is too new for it, or is not a .blend file."
        ) from None
    saved_by, running = ("{}.{}".format(*version) for version in (bpy.data.version, bpy.app.version))
    if bpy.data.version[:2] > bpy.app.version_file[:2]:
        raise FileError(
            f"'{path}' was saved by Blender {saved_by}, and saving it with this one ({running}) would lose "
            f"data. Run 'blender --command cuesmith render' with Blender {saved_by} instead."
        )


def _locked_lines(scene: Any, prefix: str) -> list[str]:
    from ..host import status

    locked = (cue for cue in scene.cuesmith.cues if cue.is_locked)
    return [
        f"{prefix}{cue.name}: out of date, but locked"
        for cue in locked
        if status.check_cue(scene, cue).state != status.FRESH
    ]


def run(arguments: argparse.Namespace) -> None:
    path = require_file(arguments.file).absolute()
    bpy = start_blender()
    from ..host import pipeline
    from ..host.tapestry.scripts import allow_scripts

    _open(bpy, path)
    scenes = [scene for scene in bpy.data.scenes if scene.cuesmith.cues and not scene.library]
    known = [cue.name for scene in scenes for cue in scene.cuesmith.cues]
    for name in arguments.cue or ():
        if name not in known:
            raise CuesmithError(f"'{path}' has no cue called '{name}'.{did_you_mean(name, known)}")
    lines: list[str] = []
    locked_lines, errors = [], []
    for scene in scenes:
        prefix = f"Scene '{scene.name}': " if len(scenes) > 1 else ""
        names = arguments.cue and [
            name for name in dict.fromkeys(arguments.cue) if name in scene.cuesmith.cues
        ]
        try:
            if arguments.allow_scripts:
                allow_scripts(scene)
            report = pipeline.update(scene, names, force=arguments.all)
        except CuesmithError as error:
            errors.append(str(error))
            continue
        lines += (prefix + line for line in report.lines())
        locked_lines += [] if arguments.cue else _locked_lines(scene, prefix)
        errors += [prefix + report.error_text] if report.errors else []
    if lines:
        try:
            with silenced(STANDARD_OUTPUT):
                bpy.ops.wm.save_mainfile()
        except RuntimeError as error:
            raise FileError(f"Cannot save '{path}': {str(error).removeprefix('Error: ').strip()}") from None
    if lines := lines + locked_lines:
        print("\n".join(lines))
    if errors:
        raise CuesmithError("\n".join(errors))
    if not lines:
        print("Nothing needed an update." if known else f"'{path}' has no cues.")
