"""The rules to tick, each with its own settings under it."""

from typing import Any

import bpy

from ...addon.engine.rules.ticks import TICKS

_SETTINGS = {
    "range": ("low", "high"),
    "steps_and_leaps": ("largest_leap",),
    "chord_progression": ("progression",),
    "canon": ("canon_bars", "canon_semitones"),
}


def draw_library(layout: bpy.types.UILayout, recipe: Any) -> None:
    column = layout.column(align=True)
    for name in ("bars", "voices", "metre", "rhythm", "key", "instrument"):
        column.prop(recipe, name)
    ticks = layout.box().column(align=True)
    for name, tick in TICKS.items():
        is_ticked, applies = getattr(recipe, f"use_{name}"), tick.least_voices <= recipe.voices
        row = ticks.row()
        row.use_property_split, row.active = False, applies
        row.prop(recipe, f"use_{name}")
        if is_ticked and applies:
            is_wish = getattr(recipe, f"wish_{name}")
            toggle = row.row()
            toggle.ui_units_x = 2.2
            toggle.prop(recipe, f"wish_{name}", text="Wish" if is_wish else "Rule", toggle=True)
            for setting in _SETTINGS.get(name, ()):
                ticks.prop(recipe, setting)
