"""Drives a real Blender window from a generator: each `yield` lets the window work for that many seconds.

def steps():
    area = open_sequencer()
    yield from show_sidebar()
    yield from click(x, y)
    yield from screenshot("panel")

drive(steps())
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

import bpy

SHOTS = Path(tempfile.gettempdir()) / "blender-window" / "shots"
_errors = []


def window():
    return bpy.context.window_manager.windows[0]


def sequencer(view_type="SEQUENCER"):
    areas = (area for area in window().screen.areas if area.type == "SEQUENCE_EDITOR")
    return next(area for area in areas if view_type in area.spaces.active.view_type)


def region(kind="WINDOW", area=None):
    return next(region for region in (area or sequencer()).regions if region.type == kind)


def in_sequencer(kind="WINDOW"):
    """A context for calling operators."""
    return bpy.context.temp_override(window=window(), area=sequencer(), region=region(kind))


def open_sequencer():
    """Fill the window with one sequencer."""
    area = max(window().screen.areas, key=lambda area: area.width * area.height)
    area.type = "SEQUENCE_EDITOR"
    window().scene.sequence_editor_create()
    if hasattr(window().workspace, "sequencer_scene"):
        window().workspace.sequencer_scene = window().scene
    yield 0.3
    with in_sequencer():
        bpy.ops.screen.screen_full_area()
    yield 0.5


def show_sidebar():
    sequencer().spaces.active.show_region_ui = True
    yield 0.7
    region("UI").active_panel_category = "Cuesmith"
    sequencer().tag_redraw()
    yield 0.5


def view_all():
    with in_sequencer():
        bpy.ops.sequencer.view_all()
    yield 0.7


def move(x, y):
    window().event_simulate("MOUSEMOVE", "NOTHING", x=round(x), y=round(y))
    yield 0.15


def press(key, x, y, **modifiers):
    """A key or a mouse button, down and up, with the pointer at a place in the window."""
    yield from move(x, y)
    for value in ("PRESS", "RELEASE"):
        window().event_simulate(key, value, x=round(x), y=round(y), **modifiers)
        yield 0.15


def click(x, y, **modifiers):
    yield from press("LEFTMOUSE", x, y, **modifiers)


def drag(start, end):
    yield from move(*start)
    window().event_simulate("LEFTMOUSE", "PRESS", x=round(start[0]), y=round(start[1]))
    yield 0.15
    for share in (0.25, 0.5, 0.75, 1):
        yield from move(*(a + (b - a) * share for a, b in zip(start, end, strict=True)))
    window().event_simulate("LEFTMOUSE", "RELEASE", x=round(end[0]), y=round(end[1]))
    yield 0.2


def find_in_sidebar(name):
    """Points down the sidebar, and gives the place of the first operator or property with `name` in it."""
    sidebar, scale = region("UI"), bpy.context.preferences.system.ui_scale
    x = round(sidebar.x + 0.3 * sidebar.width)
    for y in range(sidebar.y + sidebar.height - round(30 * scale), sidebar.y, -round(17 * scale)):
        for nudge in (1, 0):
            window().event_simulate("MOUSEMOVE", "NOTHING", x=x + nudge, y=y)
        yield 0.02
        with in_sequencer("UI"):
            found = bpy.context.property[1] if bpy.context.property else ""
            if bpy.ops.ui.copy_python_command_button.poll():
                bpy.ops.ui.copy_python_command_button()
                found = bpy.context.window_manager.clipboard
        if name in found:
            return x, y
    raise AssertionError(f"the sidebar shows no {name}")


def click_in_sidebar(name):
    yield from click(*(yield from find_in_sidebar(name)))


def show_only_panels(*names):
    """Leave only these of Cuesmith's sidebar panels in the tab, unfolded. Scripts cannot fold a panel."""
    from cuesmith.panels.base import ScenePanel

    def subclasses(base):
        return [each for child in base.__subclasses__() for each in (child, *subclasses(child))]

    panels = [
        each
        for each in subclasses(ScenePanel)
        if each.__name__.startswith("CUESMITH_PT") and each.bl_category
    ]
    for panel in reversed(panels):
        if panel.is_registered:
            bpy.utils.unregister_class(panel)
    for name in names:
        panel = next(each for each in panels if each.__name__ == name)
        panel.bl_options = set()
        bpy.utils.register_class(panel)
    sequencer().tag_redraw()


def resize_region(kind, pixels):
    """Drag the sidebar ("UI") to a width, or the preview above a timeline to a height."""
    moved = region(kind)
    if kind == "UI":
        y = moved.y + moved.height - 100
        yield from drag((moved.x, y), (moved.x + moved.width - pixels, y))
    else:
        x = moved.x + moved.width // 2
        yield from drag((x, moved.y), (x, moved.y + moved.height - pixels))
    yield 0.5


def wait_until(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        yield 0.2
    yield 0.4


def screenshot(name):
    """Saves NAME.png in SHOTS, where the window runs on a virtual screen."""
    for area in window().screen.areas:
        area.tag_redraw()
    yield 0.8
    if shutil.which("shot"):
        SHOTS.mkdir(parents=True, exist_ok=True)
        subprocess.run(["shot", str(SHOTS / f"{name}.png")], check=True)


def _note_error(kind, error, trace):
    _errors.append(error)
    traceback.print_exception(kind, error, trace)


def drive(steps):
    """Run the generator to its end, then quit. Any error, in drawing code too, makes the exit status 1."""
    sys.excepthook = _note_error

    def advance():
        try:
            return next(steps)
        except StopIteration:
            pass
        except Exception:
            _note_error(*sys.exc_info())
        print("FAILED" if _errors else "PASSED", flush=True)
        sys.stderr.flush()
        os._exit(1 if _errors else 0)

    bpy.app.timers.register(advance, first_interval=1.0, persistent=True)
