"""Adding TPL cues, motifs and the properties that scripts read."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import bpy

from ...engine.audio.catalog import check_instrument
from ...engine.errors import CuesmithError
from ...engine.exchange.midi_reader import read_midi
from ...engine.motifs import build_motifs
from ...engine.score.model import DEFAULT_INSTRUMENT
from ...engine.text import unify_lines
from ...engine.tpl.parser import parse_script
from ..anchors import Target, Timeline
from ..anchors.curves import channel_label, curves_of
from ..cues import add_cue, find_cue
from ..items import find_item, remove_item, unique_name
from ..migrations import open_for_writing
from ..motifs import describe_material, new_motif, remove_motif
from ..sounds import absolute_path
from .examples import new_script
from .watching import find_curves, unkeyed_value

_ANIMATED_KINDS = ("objects", "scenes", "materials", "worlds")


def _checked_text(script: str | bpy.types.Text, name: str) -> str:
    if isinstance(script, bpy.types.Text):
        script, name = script.as_string(), script.name
    if not isinstance(script, str):
        raise CuesmithError(f"A script is a string or a text block, not {script!r}.")
    parse_script(script, name)
    return unify_lines(script)


def add_tpl_cue(
    scene: bpy.types.Scene,
    name: str,
    script: str | bpy.types.Text,
    *,
    start: Target,
    end: Target,
    bpm: float = 120.0,
    instrument: str = DEFAULT_INSTRUMENT,
    hits: Mapping[str, Target] | None = None,
    performer: str | Path = "",
    seed: int = 0,
) -> Any:
    """Add a cue that plays a script: a text block, or a string to put in a new one.

    `performer` is a MIDI file whose keys, pedal and markers reach the script as events.
    """
    text, instrument = _checked_text(script, f"{name}.tpl"), check_instrument(instrument)
    if performer:
        read_midi(absolute_path(performer))
        performer = performer if str(performer).startswith("//") else absolute_path(performer)
    cue = add_cue(scene, name, start=start, end=end, bpm=bpm, hits=hits, source="TPL", seed=seed)
    cue.tpl.script = new_script(f"{cue.name}.tpl", text) if isinstance(script, str) else script
    cue.tpl.instrument, cue.tpl.performer = instrument, str(performer)
    return cue


def add_tpl_motif(
    scene: bpy.types.Scene,
    name: str,
    script: str | bpy.types.Text,
    call: str = "",
    *,
    instrument: str = DEFAULT_INSTRUMENT,
) -> Any:
    """Add a motif that is the finite sound `call` of a script, such as "mel(D4)".

    With no `call` it is the definition called `name`, or else the script's last expression.
    """
    text = _checked_text(script, f"{name}.tpl")
    block = new_script(f"{name}.tpl", text) if isinstance(script, str) else script
    motif = None
    try:
        motif = new_motif(scene, name, kind="TPL", script=block, call=call, instrument=instrument)
        build_motifs(describe_material(scene, [motif.name])["motifs"])
    except CuesmithError:
        if motif is not None:
            remove_motif(scene, motif)
        if block is not script:
            bpy.data.texts.remove(block)
        raise
    return motif


def add_tpl_property(
    scene: bpy.types.Scene,
    cue: Any,
    owner: bpy.types.ID,
    data_path: str,
    *,
    array_index: int = 0,
    name: str = "",
) -> Any:
    """Let a cue's script read a property as `property("name")`, and hear its keyframes.

    The property may belong to `owner`, to its data (a camera's "lens") or to its shape keys.
    """
    open_for_writing(scene)
    settings = find_cue(scene, cue).tpl
    if not isinstance(owner, bpy.types.ID) or owner.is_embedded_data:
        raise CuesmithError(f"A property belongs to an object or another data-block, not to {owner!r}.")
    if not find_curves(Timeline(scene), owner, data_path, array_index):
        unkeyed_value(owner, data_path, array_index)
    watched = new_property(settings, name or f"{owner.name} {channel_label(data_path, array_index)}")
    watched.owner, watched.data_path, watched.array_index = owner, data_path, array_index
    return watched


def new_property(settings: Any, name: str) -> Any:
    """A new entry in a cue's list of properties, which becomes the active one."""
    name = unique_name(name, settings.properties)
    watched = settings.properties.add()
    watched.name = name
    settings.active_property_index = len(settings.properties) - 1
    return watched


def remove_tpl_property(scene: bpy.types.Scene, cue: Any, watched: Any) -> None:
    """Take a property, given itself or its name, off a cue's list."""
    open_for_writing(scene)
    settings = find_cue(scene, cue).tpl
    watched = find_item(settings.properties, watched, "property")
    index = list(settings.properties).index(watched)
    remove_item(settings, "properties", index, active_name="active_property_index")


def animated_channels(scene: bpy.types.Scene) -> Iterator[tuple[bpy.types.ID, str, int]]:
    """The owner, data path and index of everything that has keyframes, apart from Cuesmith's own settings."""
    timeline = Timeline(scene)
    for kind in _ANIMATED_KINDS:
        for owner in getattr(bpy.data, kind):
            channels = dict.fromkeys(
                (curve.data_path, curve.array_index) for curve in curves_of(timeline, owner)
            )
            yield from ((owner, path, index) for path, index in channels if not path.startswith("cuesmith."))
