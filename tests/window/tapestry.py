"""A gap fill, the analysis view, and undo of both, in a real window."""

from pathlib import Path

import bpy
import numpy as np

from cuesmith.addon import api
from cuesmith.addon.host import compat, jobs
from cuesmith.addon.host.tapestry.lane import lane_in
from cuesmith.addon.host.tapestry.view import state, view_in
from support import window as ui
from support.tapestry import RATE, burst, noise, placed, saved, tone


def street():
    """A bell, a bird and footsteps in a steady din."""
    seconds = np.arange(2 * RATE)[:, None] / RATE
    bell = sum(tone(hz, 2, 30 / hz) * np.exp(-seconds * hz / 500) for hz in (330, 660, 790, 990, 1320))
    short = seconds[: RATE // 2]
    bird = 0.06 * np.sin(2 * np.pi * 3200 * short + 70 * np.sin(40 * short)) * np.hanning(len(short))[:, None]
    parts = (
        placed(bell, [0.5], 6) + placed(bird, [2.6, 3.6], 6) + placed(burst(0.12, 0.3), [3.3, 4.5, 5.2], 6)
    )
    return noise(6, 0.006) + parts


def analysis():
    return bpy.context.scene.cuesmith.templates.analysis


def place(seconds, hz):
    view, region = view_in(bpy.context.scene, ui.sequencer(), ui.region()), ui.region()
    return region.x + view.x_at(seconds), region.y + view.y_at(hz)


def press(operator, **options):
    with ui.in_sequencer("UI"):
        getattr(bpy.ops.cuesmith, operator)("INVOKE_DEFAULT", True, **options)
    yield from ui.wait_until(lambda: not jobs.running(), operator)


def undo():
    with ui.in_sequencer():
        bpy.ops.ed.undo()
    yield 0.4


def steps():
    yield from ui.open_sequencer()
    path = saved(Path(bpy.app.tempdir) / "street.wav", street())
    for frame in (1, 220):
        strip = compat.top_strips(bpy.context.scene).new_sound("street", str(path), 1, frame)
        strip.select = strip.show_waveform = True
    yield from ui.show_sidebar()
    yield from ui.view_all()
    with ui.in_sequencer():
        bpy.ops.ed.undo_push(message="Before")
    yield from press("gaps_fill")
    assert len(api.cue_strips(bpy.context.scene, "Ambience")) == 1
    yield from ui.screenshot("tapestry-fill")
    yield from undo()
    assert not bpy.context.scene.cuesmith.cues
    assert not api.template_names(bpy.context.scene)
    assert len(compat.all_strips(bpy.context.scene)) == 2

    yield from press("recording_from_strip")
    assert state.is_open
    whole_count = len(analysis().events)
    yield from ui.click(*place(4.5, 100))
    assert analysis().events[analysis().active_event_index].kind == "TRANSIENT"
    yield from ui.click(*place(1, 330))
    assert round(analysis().events[analysis().active_event_index].hz) == 330
    yield from press("part_keep")
    yield from ui.screenshot("tapestry-analysis")
    yield from ui.drag(place(2.4, 6000), place(3.2, 2000))
    yield from ui.wait_until(lambda: not jobs.running(), "the analysis")
    assert analysis().events
    assert all(2000 < event.hz < 6000 for event in analysis().events if event.hz)
    yield from ui.press("WHEELUPMOUSE", *place(2.8, 3000))
    assert analysis().view_seconds < 5
    yield from ui.screenshot("tapestry-rectangle")
    yield from undo()
    assert len(analysis().events) == whole_count
    yield from ui.press("X", *place(2.8, 3000))
    yield from ui.press("ESC", *place(2.8, 3000))
    assert not state.is_open
    assert len(compat.all_strips(bpy.context.scene)) == 2
    yield from dragging(path)


def starts():
    return [member.start_seconds for member in api.find_template(bpy.context.scene, "scene").members]


def on_lane(template, index, seconds=None):
    """The left end of a bar, or the place beside it at another time."""
    with ui.in_sequencer():
        lane, region = lane_in(bpy.context), ui.region()
    bar = next(bar for bar in lane.bars if (bar.template, bar.member_index) == (template, index))
    x = bar.rect.left if seconds is None else lane.x_at(seconds)
    return region.x + x + 4, region.y + bar.rect.bottom + 6


def dragging(path):
    scene = bpy.context.scene
    api.add_transient(scene, "step", path, start_seconds=3.3, end_seconds=3.5)
    api.add_transient(scene, "bird", path, start_seconds=2.6, end_seconds=3.1)
    api.add_timeline(scene, "scene", [(0.5, "step"), (2, "bird")], time_table="0 0.5 1 1.5 2")
    ui.window().workspace.cuesmith.show_template_lane = True
    ui.show_only_panels("CUESMITH_PT_templates", "CUESMITH_PT_template_tables")
    yield 0.5
    yield from ui.drag(on_lane("step", 0), on_lane("step", 0, 1.1))
    assert starts() == [1, 2]
    yield from ui.drag(on_lane("bird", None), on_lane("bird", 1, 0.45))
    assert starts() == [1, 2, 0.5]
    yield from ui.screenshot("tapestry-lane")
    x, y = on_lane("step", 0)
    yield from ui.drag((x, y), (x, y + 150))
    assert starts() == [2, 0.5]
    yield from undo()
    assert starts() == [1, 2, 0.5]
    yield from ui.click(*on_lane("bird", 1))
    yield from ui.press("X", *on_lane("bird", 1))
    assert starts() == [1, 0.5]
    assert len(compat.all_strips(bpy.context.scene)) == 2


if __name__ == "__main__":
    ui.drive(steps())
