"""The pointer and the keys in the piano roll. Each passes its event on unless the pointer is on the roll."""

from contextlib import suppress
from typing import Any

import bpy

from ...addon.host.piano_roll import view
from .base import RollOperator
from .roll_click import CUESMITH_OT_roll_click
from .roll_hover import CUESMITH_OT_roll_hover
from .roll_key import EDITING_KEYS, STRIP_KEYS, VIEWING_KEYS, CUESMITH_OT_roll_key
from .roll_scroll import CUESMITH_OT_roll_scroll

CLASSES = (CUESMITH_OT_roll_click, CUESMITH_OT_roll_hover, CUESMITH_OT_roll_key, CUESMITH_OT_roll_scroll)
_EVENTS = (
    *(("roll_click", button, "PRESS") for button in ("LEFTMOUSE", "MIDDLEMOUSE")),
    *(("roll_key", key, "PRESS") for key in (*EDITING_KEYS, *VIEWING_KEYS, *STRIP_KEYS)),
    *(("roll_scroll", wheel, "PRESS") for wheel in ("WHEELUPMOUSE", "WHEELDOWNMOUSE")),
    *(("roll_scroll", gesture, "ANY") for gesture in ("TRACKPADPAN", "TRACKPADZOOM")),
    ("roll_hover", "MOUSEMOVE", "ANY"),
)
_added: list[tuple[Any, Any]] = []


def register() -> None:
    keyconfig = bpy.context.window_manager.keyconfigs.addon
    if keyconfig is not None:
        # Of an add-on's keys Blender tries the last added first, so the roll wins over what it covers.
        keymap = keyconfig.keymaps.new(name="View2D")
        for operator, key, value in _EVENTS:
            item = keymap.keymap_items.new(
                f"cuesmith.{operator}", key, value, any=True, repeat="ARROW" in key
            )
            _added.append((keymap, item))


def unregister() -> None:
    for operator in list(RollOperator.running):
        with suppress(ReferenceError):
            operator.cancel(bpy.context)
    for keymap, item in _added:
        keymap.keymap_items.remove(item)
    _added.clear()
    view.unregister()
