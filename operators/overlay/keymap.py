"""The keys and buttons of the editors. Each passes its event on unless the pointer is on its editor."""

from typing import Any

import bpy

_CHOOSER_KEYS: tuple[tuple[str, dict[str, Any], str], ...] = (
    *((f"{side}_ARROW", {"shift": -1}, side) for side in ("LEFT", "RIGHT", "UP", "DOWN")),
    *((f"{side}_ARROW", {"ctrl": True}, f"TURN_{side}") for side in ("LEFT", "RIGHT", "UP", "DOWN")),
    ("PAGE_UP", {}, "MORE"),
    ("PAGE_DOWN", {}, "FEWER"),
    ("TAB", {}, "THIRD"),
    ("LEFT_BRACKET", {}, "SECTION_BEFORE"),
    ("RIGHT_BRACKET", {}, "SECTION_AFTER"),
    ("HOME", {}, "BEST"),
    ("SPACE", {}, "LISTEN"),
    ("RET", {}, "UPDATE"),
    ("NUMPAD_ENTER", {}, "UPDATE"),
    ("ESC", {}, "CLOSE"),
)
_TEMPO_KEYS = (("X", "DELETE"), ("DEL", "DELETE"), ("P", "PIN"), ("RIGHTMOUSE", "MENU"))
_added: list[tuple[Any, Any]] = []


def _add(
    keymap: Any, operator: str, key: str, value: str = "PRESS", action: str = "", **options: Any
) -> None:
    item = keymap.keymap_items.new(f"cuesmith.{operator}", key, value, **options)
    if action:
        item.properties.action = action
    _added.append((keymap, item))


def register() -> None:
    keyconfig = bpy.context.window_manager.keyconfigs.addon
    if keyconfig is None:
        return
    # Blender asks View2D before the active tool, which would take every click, and the sequencer's own keys.
    view = keyconfig.keymaps.new(name="View2D")
    for value in ("PRESS", "DOUBLE_CLICK"):
        _add(view, "cue_pick", "LEFTMOUSE", value)
        for operator in ("chooser_click", "tempo_point_drag", "member_drag"):
            _add(view, operator, "LEFTMOUSE", value, any=True)
    for key, modifiers, action in _CHOOSER_KEYS:
        _add(
            view,
            "chooser_key",
            key,
            action=action,
            repeat=key.endswith("ARROW") or "PAGE" in key,
            **modifiers,
        )
    for key, value in (("WHEELUPMOUSE", "PRESS"), ("WHEELDOWNMOUSE", "PRESS"), ("TRACKPADPAN", "ANY")):
        _add(view, "chooser_scroll", key, value, any=True)
    for key, action in _TEMPO_KEYS:
        _add(view, "tempo_point_key", key, action=action)
    for key in ("X", "DEL"):
        _add(view, "member_key", key)
    # Only the whole screen sees the pointer leave a region.
    _add(keyconfig.keymaps.new(name="Screen"), "pointer_track", "MOUSEMOVE", "ANY", any=True)


def unregister() -> None:
    while _added:
        keymap, item = _added.pop()
        keymap.keymap_items.remove(item)
