"""The scene's templates: finding, adding, changing and removing them, and describing them to the engine."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.tapestry import templates as model
from ...engine.tapestry.tables import read_table
from ..animation import property_curve
from ..items import active_item, find_item, remove_item, unique_name
from ..migrations import open_for_writing
from ..properties.templates import uses_of
from ..sounds import absolute_path, sound_reference
from .scripts import describe_script, templates_named_in

if TYPE_CHECKING:
    from ..timing import CueTiming

_DIGITS = 6


def template_names(scene: bpy.types.Scene) -> list[str]:
    return scene.cuesmith.templates.entries.keys()


def active_template(scene: bpy.types.Scene) -> Any | None:
    return active_item(scene.cuesmith.templates.entries, scene.cuesmith.templates.active_index)


def find_template(scene: bpy.types.Scene, template: Any) -> Any:
    """A template, given itself or its name."""
    return find_item(scene.cuesmith.templates.entries, template, "template")


def _store(item: Any, settings: Mapping[str, Any], parameters: Mapping[str, model.Parameter]) -> None:
    for key, value in settings.items():
        if key in parameters:
            value = type(parameters[key].default)(value)
        setattr(item, key, value.upper() if key in model.CHOICES else value)


def _plain_settings(kind: str, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Checked, with choices in any letter case, and with tables as lists or as text."""
    plain = dict(settings)
    for key, value in settings.items():
        if key in model.CHOICES and isinstance(value, str):
            plain[key] = value.lower()
        elif key in model.TABLE_KINDS and isinstance(value, list | tuple | range):
            plain[key] = " ".join(map(str, value))
    model.check_settings(kind, plain)
    return plain


def new_template(
    scene: bpy.types.Scene, name: str, kind: str, members: Iterable[Mapping[str, Any]] = (), **settings: Any
) -> Any:
    """Add a template and make it the active one. A name that is taken gets a number."""
    open_for_writing(scene)
    model.check_name(model.plain_name(name) if isinstance(name, str) else name)
    settings, members = _plain_settings(kind, settings), list(members)
    model.check_members(kind, members)
    library = scene.cuesmith.templates
    name = unique_name(model.plain_name(name), library.entries)
    template = library.entries.add()
    template.known_name = name
    template.name, template.kind = name, kind.upper()
    _store(template, settings, model.PARAMETERS)
    for member in members:
        _store(template.members.add(), member, model.MEMBER_PARAMETERS)
    library.active_index = len(library.entries) - 1
    return template


def set_template(scene: bpy.types.Scene, template: Any, **settings: Any) -> Any:
    """Change a template's settings. If any is refused, none is changed."""
    open_for_writing(scene)
    template = find_template(scene, template)
    _store(template, _plain_settings(template.kind.lower(), settings), model.PARAMETERS)
    return template


def load_table(scene: bpy.types.Scene, template: Any, table: str, path: str | Path) -> Any:
    """Fill a template's PITCH or TIME table from a text file of numbers, or its pitches from a Scala file."""
    if (what := str(table).lower()) not in ("pitch", "time"):
        raise CuesmithError(f"The table must be PITCH or TIME, not {table!r}.")
    return set_template(scene, template, **{f"{what}_table": read_table(absolute_path(path), what)})


def add_member(scene: bpy.types.Scene, group: Any, template: Any, **settings: Any) -> Any:
    """Put a template on a timeline or into a mixed bag."""
    open_for_writing(scene)
    group = find_template(scene, group)
    if group.kind not in ("TIMELINE", "BAG") and (group.kind != "LOOP" or group.members):
        raise CuesmithError(f"'{group.name}' takes no more members. Use a timeline or a mixed bag.")
    values = {"template": find_template(scene, template).name, **settings}
    model.check_members(group.kind.lower(), [values])
    member = group.members.add()
    _store(member, values, model.MEMBER_PARAMETERS)
    group.active_member_index = len(group.members) - 1
    return member


def copy_template(scene: bpy.types.Scene, template: Any, name: str = "") -> Any:
    """Add a template with the same sound, members, script and settings, but no keyframes."""
    original = find_template(scene, template)
    sound, script = original.sound, original.script
    members = [_member(member, original.kind.lower(), None) for member in original.members]
    copy = new_template(
        scene, name or original.name, original.kind.lower(), members, **_settings(original, None)
    )
    copy.sound, copy.script = sound, script
    return copy


def remove_template(scene: bpy.types.Scene, template: Any) -> None:
    """Remove a template that nothing else plays."""
    open_for_writing(scene)
    template = find_template(scene, template)
    users = {user for user, _, _ in uses_of(scene, template.name)} - {f"template '{template.name}'"}
    if users:
        raise CuesmithError(
            f"'{template.name}' is played by {', '.join(sorted(users))}. Take it out there first."
        )
    library, sound = scene.cuesmith.templates, template.sound
    template.sound = template.script = None
    remove_item(library, "entries", list(library.entries).index(template), active_name="active_index")
    if sound is not None and not sound.users:
        bpy.data.sounds.remove(sound)


def _number(item: Any, name: str, parameter: model.Parameter, timing: "CueTiming | None") -> Any:
    if timing is not None and parameter.takes_keys:
        points = property_curve(item, name, timing)
        return points if len(points) > 1 else points[0][1]
    return round(getattr(item, name), _DIGITS)


def _settings(template: Any, timing: "CueTiming | None") -> dict[str, Any]:
    return {
        name: _number(template, name, model.PARAMETERS[name], timing)
        if name in model.PARAMETERS
        else getattr(template, name).lower()
        for name in model.settings_of(template.kind.lower())
    }


def _member(member: Any, kind: str, timing: "CueTiming | None") -> dict[str, Any]:
    names = model.parameters_of(kind, model.MEMBER_PARAMETERS)
    numbers = {name: _number(member, name, model.MEMBER_PARAMETERS[name], timing) for name in names}
    return {"template": member.template, **numbers}


def _spec(template: Any, timing: "CueTiming | None") -> model.Spec:
    kind = template.kind.lower()
    spec = {"name": template.name, "kind": kind, **_settings(template, timing)}
    if kind in model.GROUPS:
        return spec | {
            "members": [_member(member, kind, timing) for member in template.members if member.template]
        }
    if kind == "script":
        return spec | describe_script(template)
    if template.sound is None:
        raise CuesmithError("Its sound was deleted.")
    return spec | {"file": sound_reference(template.sound)}


def describe_templates(
    scene: bpy.types.Scene, names: Iterable[str], timing: "CueTiming | None" = None
) -> list[model.Spec]:
    """The named templates and all that they play: with their keyframes over a cue, or as they are now."""
    entries = {template.name: template for template in scene.cuesmith.templates.entries}
    specs: dict[str, model.Spec] = {}
    waiting = list(names)
    while waiting:
        if (name := waiting.pop()) in specs:
            continue
        template = find_item(entries, name, "template")
        try:
            spec = specs[name] = _spec(template, timing)
        except CuesmithError as error:
            raise CuesmithError(f"Template '{name}': {error}") from None
        waiting += (member["template"] for member in spec.get("members", ()))
        waiting += templates_named_in(spec["script"], entries) if "script" in spec else ()
    return [specs[name] for name in sorted(specs)]
