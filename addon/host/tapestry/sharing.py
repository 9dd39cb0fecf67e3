"""Templates to and from library files."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.tapestry.templates import plain_name
from ..items import unique_name
from ..migrations import open_for_writing
from ..sounds import absolute_path, make_readable
from .library import describe_templates, find_template, new_template, template_names
from .recordings import packed_sound
from .scripts import new_script_text

LIBRARY_SUFFIX = ".tapestry"


def export_templates(
    scene: bpy.types.Scene, path: str | Path, templates: Iterable[Any] | None = None
) -> Path:
    """Write `templates` and all that they play, or else the whole library. Keyframes stay behind."""
    from ...engine.tapestry.library_file import write_library

    order = template_names(scene)
    chosen = [templates] if isinstance(templates, str) else order if templates is None else templates
    specs = describe_templates(scene, [find_template(scene, template).name for template in chosen])
    if not specs:
        raise CuesmithError("There are no templates to export.")
    make_readable(specs)
    path = absolute_path(path)
    if path.suffix.lower() != LIBRARY_SUFFIX:
        path = Path(f"{path}{LIBRARY_SUFFIX}")
    write_library(path, sorted(specs, key=lambda spec: order.index(spec["name"])))
    return path


def import_templates(scene: bpy.types.Scene, path: str | Path) -> list[str]:
    """Add all the templates of a file, or none, and return their names. Taken names get a number."""
    import tempfile

    from ...engine.tapestry.library_file import read_library

    open_for_writing(scene)
    with tempfile.TemporaryDirectory(prefix="cuesmith-") as folder:
        specs = read_library(absolute_path(path), Path(folder))
        taken, names = set(template_names(scene)), {}
        # Those that can keep their names go first, so that no renamed one takes theirs.
        for spec in sorted(specs, key=lambda spec: spec["name"] in taken):
            names[spec["name"]] = unique_name(plain_name(spec["name"]), taken)
            taken.add(names[spec["name"]])
        for spec in specs:
            name, kind = names[spec.pop("name")], spec.pop("kind")
            sound, script = spec.pop("sound", None), spec.pop("script", None)
            members = [member | {"template": names[member["template"]]} for member in spec.pop("members", ())]
            template = new_template(scene, name, kind, members, **spec)
            if sound is not None:
                template.sound = packed_sound(sound, name)
            if script is not None:
                template.script = new_script_text(name, _with_new_names(script, names), trusted=False)
    return template_names(scene)[len(taken) - len(specs) :]


def _with_new_names(script: str, names: dict[str, str]) -> str:
    for old, new in names.items():
        script = script.replace(f'"{old}"', f'"{new}"')
    return script
