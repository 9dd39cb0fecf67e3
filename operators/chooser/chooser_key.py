from typing import Any

import bpy
from bpy.props import EnumProperty

from ...addon.host.editors.memory import state
from ..overlay.base import PASS, Pointed, PointerOperator

_LEAP_STEPS = 5
_KEYS: dict[str, tuple[str, tuple[Any, ...]]] = {
    "LEFT": ("Choose to the Left", ("move", (-1, 0))),
    "RIGHT": ("Choose to the Right", ("move", (1, 0))),
    "UP": ("Choose Above", ("move", (0, 1))),
    "DOWN": ("Choose Below", ("move", (0, -1))),
    "TURN_LEFT": ("Previous Part Across", ("turn to next", -1, True)),
    "TURN_RIGHT": ("Next Part Across", ("turn to next", 1, True)),
    "TURN_UP": ("Previous Part Upward", ("turn to next", -1, False)),
    "TURN_DOWN": ("Next Part Upward", ("turn to next", 1, False)),
    "MORE": ("One More of the Marked Part", ("step", 1)),
    "FEWER": ("One Fewer of the Marked Part", ("step", -1)),
    "THIRD": ("Mark the Next Part", ("third",)),
    "SECTION_BEFORE": ("Previous Section", ("section", -1)),
    "SECTION_AFTER": ("Next Section", ("section", 1)),
    "BEST": ("Choose the Best", ("best",)),
    "LISTEN": ("Listen", ("listen",)),
    "UPDATE": ("Update the Cue", ("update",)),
    "CLOSE": ("Close", ("close",)),
}


class CUESMITH_OT_chooser_key(PointerOperator):
    """Move among the arrangements while the pointer is over RepChooser"""

    bl_idname = "cuesmith.chooser_key"
    bl_label = "RepChooser Key"

    action: EnumProperty(
        name="Action",
        description="What the key does",
        items=[(name, label, label, number) for number, (name, (label, _)) in enumerate(_KEYS.items())],
    )

    def act(self, context: bpy.types.Context, event: bpy.types.Event, pointed: Pointed) -> set[str]:
        from ...addon.host.editors.chooser import Bar
        from .actions import perform

        chooser, action = pointed.screen.chooser, _KEYS[self.action][1]
        # During playback, Esc and Space belong to the playback.
        if (
            chooser is None
            or chooser is not pointed.editor
            or (self.action in ("CLOSE", "LISTEN") and context.screen.is_animation_playing)
        ):
            return PASS
        if action[0] == "move" and event.shift:
            action = ("move", tuple(_LEAP_STEPS * each for each in action[1]))
        elif action[0] == "step":
            action = ("step", chooser.plane and chooser.plane.stance.third, action[1])
        elif action[0] == "listen" and state.pointer and isinstance(pointed.target, Bar):
            action = ("listen", pointed.target.spot.counts)
        if action[0] != "listen":
            state.pointer = None  # the keys lead now, wherever the pointer rests
        perform(context, pointed, action)
        return {"FINISHED"}
