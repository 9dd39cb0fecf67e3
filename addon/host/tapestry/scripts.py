"""ChucK scripts, and whether each may run. ChucK reaches files, so that is never stored in the .blend."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.text import plain_text
from ..auto_run import is_file_trusted

_STRING = re.compile(r'"((?:[^"\\\n]|\\.)*)"')
_allowed_uids: set[int] = set()
"""Of texts."""


def is_allowed(text: bpy.types.Text) -> bool:
    return text.session_uid in _allowed_uids


def new_script_text(name: str, source: str, *, trusted: bool) -> bpy.types.Text:
    # The suffix keeps Blender from ever taking it for a Python module.
    text = bpy.data.texts.new(f"{name[:50]}.ck")
    text.from_string(source)
    if trusted:
        _allowed_uids.add(text.session_uid)
    return text


def blocked_scripts(scene: bpy.types.Scene) -> list[Any]:
    """The script templates that may not run yet."""
    entries = scene.cuesmith.templates.entries
    return [
        entry for entry in entries if entry.kind == "SCRIPT" and entry.script and not is_allowed(entry.script)
    ]


def allow_scripts(scene: bpy.types.Scene) -> None:
    """Let the ChucK scripts that the scene has now run, until the file is closed."""
    _allowed_uids.update(template.script.session_uid for template in blocked_scripts(scene))


def settle_opened_file() -> None:
    """Forget what was allowed. Auto-run allows the scripts that came with the file, and no later ones."""
    _allowed_uids.clear()
    if any(blocked_scripts(scene) for scene in bpy.data.scenes) and is_file_trusted():
        for scene in bpy.data.scenes:
            allow_scripts(scene)


def describe_script(template: Any) -> dict[str, Any]:
    if template.script is None:
        raise CuesmithError("It has no text. Choose one.")
    folder = str(Path(bpy.data.filepath).parent) if bpy.data.filepath else ""
    return {
        "script": template.script.as_string(),
        "_is_allowed": is_allowed(template.script),
        "_folder": folder,
    }


def templates_named_in(script: str, names: Iterable[str]) -> list[str]:
    """Those that start with a string of the script, so that `"step " + i` finds them all."""
    strings = tuple(filter(None, _STRING.findall(plain_text(script).casefold())))
    return [name for name in names if plain_text(name).casefold().startswith(strings)]


def starter_script(template_name: str) -> str:
    """A first script, which plays a template if there is one."""
    own_sound = "SinOsc tone => dac;\n0.05 => tone.gain;\n1::second => now;\n"
    if not template_name or '"' in template_name or "\\" in template_name:
        return own_sound
    return (
        "// Up an octave, a step each quarter of a second.\n"
        "for (0 => int semitones; semitones <= 12; 2 +=> semitones) {\n"
        f'    Tapestry.play("{template_name}", semitones);\n'
        "    250::ms => now;\n"
        "}\n"
    )
