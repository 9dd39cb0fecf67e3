"""The piano roll, drawn along the bottom of the timeline."""

from typing import Any

import bpy

from ...addon.host.editors.memory import Same, kept
from ...addon.host.piano_roll.stance import stance
from ...addon.host.piano_roll.view import playhead_beats, roll_in

CLASSES = ()
_handlers: list[Any] = []


def draw_roll() -> None:
    if (roll := roll_in(bpy.context)) is not None:
        from ..theme import palette
        from .frame import paint_frame, paint_passing
        from .notes import paint_notes

        colours, beats = palette(), playhead_beats()
        key = (Same(roll), colours, stance.selected, beats is None)
        for canvas in kept(
            "roll canvases",
            key,
            lambda: (
                paint_frame(roll, colours, is_playing=beats is not None),
                paint_notes(roll, stance.selected, colours),
            ),
        ):
            canvas.draw()
        paint_passing(roll, stance, beats, colours).draw()


def register() -> None:
    if not bpy.app.background:
        _handlers.append(
            bpy.types.SpaceSequenceEditor.draw_handler_add(draw_roll, (), "WINDOW", "POST_PIXEL")
        )


def unregister() -> None:
    while _handlers:
        bpy.types.SpaceSequenceEditor.draw_handler_remove(_handlers.pop(), "WINDOW")
