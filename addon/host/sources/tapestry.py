"""A tapestry cue: layers of templates. See engine/tapestry/job.py."""

from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ..animation import property_curve
from ..tapestry.layers import add_layer
from ..tapestry.library import active_template, describe_templates
from ..timing import CueTiming


def set_up(scene: bpy.types.Scene, cue: Any) -> None:
    """A new cue plays the template that is shown."""
    if (template := active_template(scene)) is not None:
        add_layer(scene, cue, template)


def describe(scene: bpy.types.Scene, cue: Any, timing: CueTiming) -> dict[str, Any]:
    if not cue.tapestry.layers:
        raise CuesmithError("The cue has no layers. Add one in the Tapestry panel.")
    layers = [_layer(layer, timing) for layer in cue.tapestry.layers if not layer.mute]
    return {
        "layers": layers,
        "templates": describe_templates(scene, [row["template"] for row in layers], timing),
    }


def _layer(layer: Any, timing: CueTiming) -> dict[str, Any]:
    prefix = layer.hit_prefix.strip().casefold()
    hits = [
        float(seconds)
        for hit, _, seconds in timing.hits
        if 0 <= seconds <= timing.seconds and hit.name.casefold().startswith(prefix)
    ]
    return {
        "template": layer.template,
        "number": layer.number,
        "level_db": property_curve(layer, "level_db", timing),
        "fade": layer.fade.lower(),
        "hits": hits if layer.placement == "HITS" else None,
    }
