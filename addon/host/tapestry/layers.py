"""The layers of a tapestry cue."""

from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.tapestry.templates import check_settings
from ..cues import enum_choice, find_cue
from ..migrations import open_for_writing
from ..properties.tapestry import FADES
from .library import find_template


def add_layer(
    scene: bpy.types.Scene,
    cue: Any,
    template: Any,
    *,
    on_hits: bool = False,
    hit_prefix: str = "",
    level_db: float = 0.0,
    fade: str = "NONE",
) -> Any:
    """Have a tapestry cue play a template: from its start, or on the hits whose names have the prefix."""
    open_for_writing(scene)
    cue, name, fade = (
        find_cue(scene, cue),
        find_template(scene, template).name,
        enum_choice(fade, FADES, "a fade"),
    )
    if cue.source != "TAPESTRY":
        raise CuesmithError(f"Cue '{cue.name}' is a {cue.source.lower()} cue. Only a tapestry has layers.")
    check_settings("background", {"level_db": level_db})
    layers = cue.tapestry.layers
    number = max((layer.number for layer in layers), default=-1) + 1
    layer = layers.add()
    layer.template, layer.number, layer.level_db, layer.fade = name, number, level_db, fade
    layer.placement, layer.hit_prefix = "HITS" if on_hits or hit_prefix else "START", hit_prefix
    cue.tapestry.active_layer_index = len(layers) - 1
    return layer
