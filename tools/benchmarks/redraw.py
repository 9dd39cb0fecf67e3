"""Our Python share of a timeline's redraw with 60 cues: all but the calls that hand it to the graphics card.

tests/window/redraw.py times the same cases in a real window, with those calls.
"""

import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial

import bpy

from cuesmith.addon import api
from cuesmith.addon.host import compat, status, status_cache
from cuesmith.addon.host.anchors import Timeline, set_anchor
from cuesmith.addon.host.editors import memory, screen
from cuesmith.addon.host.editors.viewport import Viewport
from cuesmith.addon.host.pixels import Rect
from cuesmith.panels.overlay.timeline import timeline_canvases

from .measure import Row, best_seconds
from .staleness import CUES, STRIPS, make_feature

TARGET_MS = 4
WIDTH, HEIGHT, REDRAWS = 1600, 480, 60
ACTIVE = 30


def make_scored_feature() -> tuple[bpy.types.Scene, list]:
    """Scored from wall to wall: each cue lasts until the next, with two layers of motifs."""
    scene, shots = make_feature()
    api.add_motif(scene, "bar", "C4:w", instrument="click")
    timeline = Timeline(scene)
    for number, cue in enumerate(scene.cuesmith.cues, 1):
        last = shots[number * (STRIPS // CUES) - 1]
        set_anchor(scene, cue.end, api.strip_edge(last, "end"), timeline=timeline)
        cue.score.expression = "intro drive* @cut3 crash (bar* & intro*) intro* calm*"
    api.render(scene)
    scene.cuesmith.active_cue_index = ACTIVE
    scene.cuesmith.cues[ACTIVE].score.active_section = 2
    return scene, shots


def _median_ms(work: Callable[[int], object]) -> float:
    work(-1)
    times = []
    for number in range(REDRAWS):
        started = time.perf_counter()
        work(number)
        times.append(time.perf_counter() - started)
    return statistics.median(times) * 1000


def _cases(scene: bpy.types.Scene, shots: list) -> Iterator[tuple[str, Callable[[int], object]]]:
    view = bpy.context.workspace.cuesmith
    length = compat.right_frame(shots[-1])
    cue = status.check_cue(scene, scene.cuesmith.cues[ACTIVE]).picture
    assert cue

    def redraw(first_frame: float, frames: float) -> screen.Screen:
        shown = screen.lay_out(
            scene, view, Viewport(Rect(0, 0, WIDTH, HEIGHT), first_frame, WIDTH / frames, 1.0)
        )
        timeline_canvases(scene, view, shown)
        return shown

    def pan(count: int, number: int) -> None:
        redraw(cue.start + 10 * number, length * count / CUES)

    def near(number: int) -> screen.Screen:
        return redraw(cue.start - 50 - number, cue.end - cue.start + 200)

    def hover(number: int) -> None:
        bars = near(0).chooser.bars  # type: ignore[union-attr]
        memory.state.pointer = (0, *bars[number % len(bars)].cell.inset(3)[:2])

    assert len(redraw(0, length).band.boxes) == CUES
    yield f"All {CUES} cues in view, standing still", lambda number: redraw(0, length)
    yield f"All {CUES} cues in view, zooming", lambda number: redraw(0, length + 50 * number)
    for count in (20, 10, 5, 2):
        yield f"{count} cues in view, panning", partial(pan, count)
    view.show_tempo = view.show_chooser = view.show_bar_lines = True
    yield "One cue in view, with its tempo curve and RepChooser, panning", near
    yield "The same, the pointer moving over RepChooser", hover
    memory.state.pointer = None
    for shot in shots[2 :: STRIPS // CUES]:
        setattr(shot, compat.LEFT_HANDLE, compat.left_frame(shot) + 3)
    status_cache.forget_statuses()
    assert all(box.outline.note == "stale" for box in redraw(0, length).band.boxes)
    yield (
        f"All {CUES} cues in view and stale, all editors open, zooming",
        lambda number: redraw(0, length + 50 * number),
    )


def run() -> list[Row]:
    scene, shots = make_scored_feature()

    def read_every_strip() -> None:
        for strip in compat.all_strips(scene):
            compat.left_frame(strip), compat.right_frame(strip), strip.channel

    def after_an_edit(number: int) -> None:
        memory.note_edit()
        screen.read_cues(scene)

    peer_ms, rows = best_seconds(read_every_strip, repeats=15) * 1000, []
    for what, work in _cases(scene, shots):
        ms = _median_ms(work)
        measured = f"{ms:.2f} ms, {ms / peer_ms:.2f} times a Python loop that reads {STRIPS:,} strips' places"
        rows.append(Row(what, measured, f"under {TARGET_MS} ms", ms < TARGET_MS))
    what = f"Added to the first redraw after an edit, with {CUES} stale cues, beside the staleness check"
    return [*rows, Row(what, f"{_median_ms(after_an_edit):.2f} ms")]
