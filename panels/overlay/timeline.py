"""Gathers what is drawn over a timeline. Nothing is painted again unless it has changed."""

from typing import Any

import bpy

from ...addon.host.cues import active_cue
from ...addon.host.editors.memory import Same, kept, state
from ...addon.host.editors.screen import Screen
from ...addon.host.preferences import preference
from ..canvas import Canvas
from ..chooser.paint import paint_chooser
from ..theme import palette
from .band import paint_band
from .hover import paint_hover
from .tempo_lane import paint_lane


def timeline_canvases(scene: bpy.types.Scene, view: Any, screen: Screen, region_key: int = 0) -> list[Canvas]:
    """From the lowest to the topmost."""
    (band, lane, chooser), colours, has_hints = screen, palette(), preference("show_key_hints")
    cue = active_cue(scene) if chooser else None
    marks = {"has_bar_lines": view.show_bar_lines, "section": cue.score.active_section if cue else 0}
    canvases = [
        kept(
            ("band canvas", region_key),
            (Same(band), colours, marks),
            lambda: paint_band(band, colours, **marks),
        )
    ]
    if lane:
        key: tuple[Any, ...] = (lane, colours, has_hints)
        canvases.append(
            kept(("lane canvas", region_key), key, lambda: paint_lane(lane, colours, has_hints=has_hints))
        )
    if chooser:
        name, key = ("chooser canvas", region_key), (Same(chooser), colours, has_hints)
        canvases.append(kept(name, key, lambda: paint_chooser(chooser, colours, has_hints=has_hints)))
    if state.pointer and state.pointer[0] == region_key:
        x, y = state.pointer[1:]
        if (target := screen.find(x, y)[1]) is not None:
            canvases.append(paint_hover(screen, target, x, y, colours))
    return canvases
