"""The scene's library of tapestry templates. Their numbers are in engine/tapestry/templates.py."""

from collections.abc import Iterator, Mapping
from typing import Any

import bpy
from bpy.props import CollectionProperty, EnumProperty, IntProperty, PointerProperty, StringProperty

from ...engine.tapestry.templates import MEMBER_PARAMETERS, PARAMETERS, Parameter, plain_name
from ..items import unique_name
from .analysis import EVENT_KINDS, CuesmithAnalysis, number_property

TEMPLATE_KINDS = (
    *EVENT_KINDS,
    ("BACKGROUND", "Background", "Ambience of any length that never repeats", "RNDCURVE", 2),
    ("LOOP", "Loop", "One event, again and again", "FILE_REFRESH", 3),
    ("TIMELINE", "Timeline", "Templates at chosen times", "NLA", 4),
    ("BAG", "Mixed Bag", "Several events, drawn at random", "GROUP_VERTEX", 5),
    ("SCRIPT", "ChucK Script", "A program that plays templates and makes its own sound", "SCRIPT", 6),
)
DISTRIBUTIONS = (
    ("GAUSSIAN", "Gaussian", "Intervals scatter around their mean, like steps", 0),
    ("POISSON", "Poisson", "Events come in clumps and lulls, like raindrops", 1),
)
NOTE_LENGTHS = (
    ("RING", "Ring Out", "Each note plays the whole event", 0),
    ("CUT", "Cut", "The event is damped when the note ends", 1),
    ("STRETCH", "Stretch", "The event is made as long as the note", 2),
)
_SOFT_RANGES = {
    "level_db": (-60, 12),
    "pitch_semitones": (-48, 48),
    "stretch": (0.05, 20),
    "likelihood": (0, 10),
}


def template_choices(owner: Any, context: bpy.types.Context, typed: str) -> list[str]:
    return owner.id_data.cuesmith.templates.entries.keys()


def uses_of(scene: bpy.types.Scene, name: str) -> Iterator[tuple[str, Any, str]]:
    """Each place that plays a template by name: who it is, in words, then the item and its property."""
    project, instrument = scene.cuesmith, f"template:{name}"
    for template in project.templates.entries:
        yield from (
            (f"template '{template.name}'", m, "template") for m in template.members if m.template == name
        )
    for cue in project.cues:
        user = f"cue '{cue.name}'"
        yield from ((user, layer, "template") for layer in cue.tapestry.layers if layer.template == name)
        yield from ((user, voice, "instrument") for voice in cue.mix.voices if voice.instrument == instrument)
    yield from ((f"motif '{m.name}'", m, "instrument") for m in project.motifs if m.instrument == instrument)


def _follow_rename(template: "CuesmithTemplate", context: bpy.types.Context) -> None:
    """Names stay unique, and whatever played the template still does."""
    old, scene = template.known_name, template.id_data
    if template.name == old:
        return
    taken = {other.known_name for other in scene.cuesmith.templates.entries} - {old}
    new = template.known_name = unique_name(plain_name(template.name) or old, taken)
    template.name = new
    for _, item, key in list(uses_of(scene, old)) if old else ():
        setattr(item, key, new if key == "template" else f"template:{new}")


def _add_numbers(group: type, parameters: Mapping[str, Parameter]) -> None:
    for name, row in parameters.items():
        more: dict[str, Any] = {"options": {"ANIMATABLE"}} if row.takes_keys else {}
        more |= zip(("soft_min", "soft_max"), _SOFT_RANGES.get(name, ()), strict=False)
        group.__annotations__[name] = number_property(
            name, row.label, row.meaning, row.default, row.low, row.high, **more
        )


class CuesmithTemplateMember(bpy.types.PropertyGroup):
    template: StringProperty(name="Template", description="The template to play", search=template_choices)


class CuesmithTemplate(bpy.types.PropertyGroup):
    name: StringProperty(name="Name", description="The template's name", update=_follow_rename)
    known_name: StringProperty(description="The name before a rename")
    kind: EnumProperty(
        name="Kind", description="How the template makes its sound", items=TEMPLATE_KINDS, options=set()
    )
    sound: PointerProperty(name="Sound", description="The template's recording", type=bpy.types.Sound)
    script: PointerProperty(name="Script", description="The text with the ChucK program", type=bpy.types.Text)
    members: CollectionProperty(type=CuesmithTemplateMember)
    active_member_index: IntProperty(name="Active Member", description="The member whose settings are shown")
    distribution: EnumProperty(
        name="Distribution", description="How the intervals vary", items=DISTRIBUTIONS, options=set()
    )
    note_length: EnumProperty(
        name="Notes",
        description="As an instrument: what a note's length does",
        items=NOTE_LENGTHS,
        options=set(),
    )
    pitch_table: StringProperty(
        name="Pitch Table",
        description="Semitones (0 4 7) or ratios (5/4 3/2) to snap pitch to. A timeline plays them in turn",
    )
    time_table: StringProperty(
        name="Time Table", description="Seconds (0.25 1/2) that intervals, or a timeline's starts, snap to"
    )


_add_numbers(CuesmithTemplateMember, MEMBER_PARAMETERS)
_add_numbers(CuesmithTemplate, PARAMETERS)


class CuesmithTemplateLibrary(bpy.types.PropertyGroup):
    entries: CollectionProperty(type=CuesmithTemplate)
    active_index: IntProperty(name="Active Template", description="The template whose settings are shown")
    analysis: PointerProperty(type=CuesmithAnalysis)


CLASSES = (CuesmithTemplateMember, CuesmithTemplate, CuesmithTemplateLibrary)
