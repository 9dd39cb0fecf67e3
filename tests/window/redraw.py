"""Prints the time that the timeline's draw handler takes with 60 cues, its calls to gpu and blf included."""

import statistics
import sys
import time
from pathlib import Path

import bpy

from cuesmith.addon.host import compat
from cuesmith.addon.host.editors.screen import screen_in
from cuesmith.panels.overlay import handlers
from support.window import drive, in_sequencer, open_sequencer, screenshot, sequencer, view_all, window

sys.path.append(str(Path.cwd() / "tools"))
from benchmarks.redraw import CUES, make_scored_feature

REDRAWS = 30
times = []


def timed_draw():
    # The thread's own time leaves out other programs, and the threads of a software renderer.
    started = time.thread_time()
    handlers.draw_timeline()
    times.append(time.thread_time() - started)


def measure(what, *, is_panning):
    times.clear()
    for number in range(REDRAWS):
        if is_panning:
            with in_sequencer():
                bpy.ops.view2d.pan(deltax=1 if number % 2 else -1)
        sequencer().tag_redraw()
        yield 0.05
    assert len(times) >= REDRAWS
    print(f"{what}: median {statistics.median(times) * 1000:.2f} ms, worst {max(times) * 1000:.2f} ms")


def steps():
    scene, shots = make_scored_feature()
    yield 1
    scene.frame_end = compat.right_frame(shots[-1])
    yield from open_sequencer()
    yield from view_all()
    handlers.unregister()
    bpy.types.SpaceSequenceEditor.draw_handler_add(timed_draw, (), "WINDOW", "POST_PIXEL")
    with in_sequencer():
        assert len(screen_in(bpy.context).band.boxes) == CUES
    yield from measure(f"All {CUES} cues in view, standing still", is_panning=False)
    yield from measure(f"All {CUES} cues in view, panning", is_panning=True)
    view = window().workspace.cuesmith
    view.show_tempo = view.show_chooser = True
    yield from screenshot("redraw")
    yield from measure("The same with the tempo curve and RepChooser, standing still", is_panning=False)
    yield from measure("The same, panning", is_panning=True)


drive(steps())
