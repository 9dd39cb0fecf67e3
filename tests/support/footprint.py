"""What enabling Cuesmith adds to Blender, and what it must not."""

import os

import bpy

HEAVY_PACKAGES = {
    "aud",
    "cv2",
    "fluidsynth",
    "midirenderer",
    "mido",
    "numchuck",
    "numpy",
    "pumpkin_solver",
    "pywt",
    "scipy",
    "soundfile",
    "tqdm",
}


def _is_ours(function):
    return "cuesmith" in (getattr(function, "__module__", "") or "")


def footprint():
    """Every class, property, handler, menu entry and shortcut of Cuesmith's that Blender holds, by name."""
    found = [f"operator {name}" for name in dir(bpy.ops.cuesmith)]
    for name in dir(bpy.types):
        kind = getattr(bpy.types, name)
        if name.lower().startswith("cuesmith"):
            found.append(name)
        elif hasattr(kind, "bl_rna"):
            found += [f"{name}.{key}" for key in vars(kind) if key.startswith("cuesmith")]
            entries = getattr(getattr(kind, "draw", None), "_draw_funcs", ())
            found += [f"{name}: {entry.__name__}" for entry in entries if _is_ours(entry)]
    for event in dir(bpy.app.handlers):
        handlers = getattr(bpy.app.handlers, event)
        if isinstance(handlers, list):
            found += [f"{event}: {handler.__name__}" for handler in handlers if _is_ours(handler)]
    for keymap in getattr(bpy.context.window_manager.keyconfigs.addon, "keymaps", ()):
        found += [
            f"key for {item.idname}" for item in keymap.keymap_items if "cuesmith" in item.idname.lower()
        ]
    return sorted(found)


def end_old_bpy():
    """End a script here under bpy 4.2 and 4.3, which can crash in their own clean-up at exit."""
    if bpy.app.version < (4, 4):
        os._exit(0)
