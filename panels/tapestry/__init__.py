"""The panels for gap fills, tapestry cues, the analysis and the templates, and the analysis view."""

from typing import Any

import bpy

from . import analysis, cue, lists, templates
from .lane import draw_lane
from .overlay import draw_analysis

CLASSES = (
    lists.CUESMITH_UL_templates,
    lists.CUESMITH_UL_members,
    lists.CUESMITH_UL_layers,
    lists.CUESMITH_UL_analysis_events,
    lists.CUESMITH_MT_layer_add,
    lists.CUESMITH_MT_member_add,
    lists.CUESMITH_MT_templates,
    lists.CUESMITH_MT_gaps_fill,
    cue.CUESMITH_PT_tapestry,
    cue.CUESMITH_PT_ambience,
    analysis.CUESMITH_PT_analysis,
    analysis.CUESMITH_PT_analysis_sines,
    analysis.CUESMITH_PT_analysis_groups,
    analysis.CUESMITH_PT_analysis_transients,
    templates.CUESMITH_PT_templates,
    templates.CUESMITH_PT_template_learning,
    templates.CUESMITH_PT_template_spreads,
    templates.CUESMITH_PT_template_tables,
    templates.CUESMITH_PT_template_instrument,
)
_handlers: list[Any] = []


def register() -> None:
    # The bpy module draws nothing, and crashes at exit if a handler is left registered.
    for draw in () if bpy.app.background else (draw_lane, draw_analysis):
        _handlers.append(bpy.types.SpaceSequenceEditor.draw_handler_add(draw, (), "WINDOW", "POST_PIXEL"))


def unregister() -> None:
    while _handlers:
        bpy.types.SpaceSequenceEditor.draw_handler_remove(_handlers.pop(), "WINDOW")
