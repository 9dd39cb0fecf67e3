"""Scripting: analysing recordings, templates, tapestry cues and gap fills."""

from collections.abc import Iterable, Mapping
from typing import Any

import bpy

from ..engine.errors import CuesmithError
from ..engine.tapestry.settings import analysis_settings
from ..engine.tapestry.templates import check_script
from ..host import compat, pipeline
from ..host.anchors import Target
from ..host.cues import add_cue
from ..host.tapestry.analysis import (
    analysis_of,
    keep_part,
    load_background_again,
    load_recording,
    start_analysis,
)
from ..host.tapestry.gaps import add_gap_fills
from ..host.tapestry.layers import add_layer
from ..host.tapestry.library import (
    add_member,
    copy_template,
    find_template,
    load_table,
    new_template,
    remove_template,
    set_template,
    template_names,
)
from ..host.tapestry.recordings import add_background, add_transient, recording_span
from ..host.tapestry.scripts import allow_scripts, new_script_text
from ..host.tapestry.sharing import export_templates, import_templates

__all__ = [
    "add_background",
    "add_chuck_script",
    "add_event_loop",
    "add_layer",
    "add_member",
    "add_mixed_bag",
    "add_tapestry_cue",
    "add_timeline",
    "add_transient",
    "allow_scripts",
    "analyse",
    "analyse_background",
    "copy_template",
    "export_templates",
    "fill_gaps",
    "find_template",
    "import_templates",
    "keep_part",
    "load_table",
    "remove_template",
    "set_template",
    "template_names",
]


def _several(given: Any) -> list[Any]:
    """One thing stands for a list of one."""
    is_many = isinstance(given, Iterable | bpy.types.bpy_prop_collection) and not isinstance(given, str)
    return list(given) if is_many else [given]


def fill_gaps(scene: bpy.types.Scene, strips: Any, *, where: str = "AUTO", clean: bool = True) -> list[str]:
    """Fill gaps with the ambience of one sound strip or several, render the new cues and return their names.

    `where` is AUTO, CHANNEL or RANGE. `clean` leaves words and other events out of the ambience.
    """
    strips = _several(strips)
    if not all(isinstance(strip, compat.STRIP_TYPE) for strip in strips):
        raise CuesmithError("Give a sound strip, or a list of them.")
    return pipeline.render(scene, add_gap_fills(scene, strips, where=where, clean=clean))


def analyse(
    scene: bpy.types.Scene,
    source: Any,
    *,
    start_seconds: float | None = None,
    end_seconds: float | None = None,
    **settings: Any,
) -> list[Any]:
    """Take a path, a Sound, or a sound or movie strip apart, and return its events. Times are the file's."""
    checked = analysis_settings(settings)
    span = recording_span(scene, source, start_seconds, end_seconds)
    load_recording(scene, source)
    analysis = analysis_of(scene)
    analysis.start_seconds, analysis.end_seconds = span.start_seconds, span.end_seconds
    for name, value in checked._asdict().items():
        setattr(analysis, name, value)
    start_analysis(scene)
    return list(analysis.events)


def analyse_background(scene: bpy.types.Scene, **settings: Any) -> list[Any]:
    """Take apart the background that the last analysis left, and return its events."""
    analysis_settings(settings)
    load_background_again(scene)
    label = analysis_of(scene).label
    events = analyse(scene, analysis_of(scene).sound, **settings)
    analysis_of(scene).label = label
    return events


def _member(scene: bpy.types.Scene, template: Any, **settings: Any) -> dict[str, Any]:
    return {"template": find_template(scene, template).name, **settings}


def add_event_loop(scene: bpy.types.Scene, name: str, template: Any, **settings: Any) -> Any:
    """Add a loop that plays one template again and again."""
    return new_template(scene, name, "loop", [_member(scene, template)], **settings)


def add_mixed_bag(scene: bpy.types.Scene, name: str, templates: Iterable[Any] = (), **settings: Any) -> Any:
    """Add a bag that draws from `templates`. Given a mapping, its values are their likelihoods."""
    likelihoods = (
        templates.items() if isinstance(templates, Mapping) else [(each, 1.0) for each in _several(templates)]
    )
    members = [_member(scene, template, likelihood=likelihood) for template, likelihood in likelihoods]
    return new_template(scene, name, "bag", members, **settings)


def add_timeline(
    scene: bpy.types.Scene, name: str, places: Iterable[tuple[float, Any]] = (), **settings: Any
) -> Any:
    """Add a timeline from pairs of a time in seconds and a template."""
    places = _several(places)
    if not all(isinstance(place, tuple | list) and len(place) == 2 for place in places):
        raise CuesmithError('Give a timeline pairs of seconds and a template, such as [(0.5, "step")].')
    members = [_member(scene, template, start_seconds=seconds) for seconds, template in places]
    return new_template(scene, name, "timeline", members, **settings)


def add_chuck_script(scene: bpy.types.Scene, name: str, script: str, **settings: Any) -> Any:
    """Add a script template. It is allowed to run, since its text comes from the caller."""
    check_script(script)
    template = new_template(scene, name, "script", **settings)
    template.script = new_script_text(template.name, script, trusted=True)
    return template


def add_tapestry_cue(
    scene: bpy.types.Scene,
    name: str,
    templates: Any = (),
    *,
    start: Target,
    end: Target,
    hits: Mapping[str, Target] | None = None,
    seed: int = 0,
) -> Any:
    """Add a cue with a layer for each of `templates`, which play from its start. See `add_layer` for hits."""
    names = [find_template(scene, template).name for template in _several(templates)]
    cue = add_cue(scene, name, start=start, end=end, hits=hits, source="TAPESTRY", seed=seed)
    for template in names:
        add_layer(scene, cue, template)
    return cue
