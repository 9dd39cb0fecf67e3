"""The active timeline template as a lane along the bottom of the sequencer: where its members lie."""

from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError
from ...engine.tapestry.tables import time_table
from .. import compat
from ..editors.memory import is_timeline
from ..editors.viewport import Viewport
from ..migrations import format_problem
from ..pixels import Rect
from ..sounds import readable_path, sound_reference
from .library import active_template

_ROW, _AXIS, _MARGIN, _CHIP, _MIN_BAR = 22, 18, 8, 96, 48
_MIN_ROWS, _MAX_ROWS = 3, 8
_MIN_SECONDS, _ROOM = 2.0, 1.3


class Bar(NamedTuple):
    """A member on the lane, or a template of the library above it."""

    rect: Rect
    template: str
    member_index: int | None


class Lane(NamedTuple):
    frame: Rect
    rows: Rect
    seconds: float
    """The time at the right edge."""
    bars: list[Bar]

    def x_at(self, seconds: float) -> float:
        return self.rows.left + seconds / self.seconds * self.rows.width

    def seconds_at(self, x: float) -> float:
        return (x - self.rows.left) / self.rows.width * self.seconds

    def bar_at(self, x: float, y: float) -> Bar | None:
        return next((bar for bar in reversed(self.bars) if bar.rect.contains(x, y)), None)


held_seconds: list[float] = []
"""The lane's span while a member is dragged, so that the axis does not slide away under the pointer."""


def shown_timeline(context: bpy.types.Context) -> Any | None:
    scene = compat.sequencer_scene(context)
    if scene is None or not context.workspace.cuesmith.show_template_lane or format_problem(scene):
        return None
    template = active_template(scene)
    return template if template is not None and template.kind == "TIMELINE" else None


def lane_in(context: bpy.types.Context) -> Lane | None:
    if not is_timeline(context) or (timeline := shown_timeline(context)) is None:
        return None
    view = context.workspace.cuesmith
    viewport = Viewport.of(context.area, context.region, has_markers=bool(timeline.id_data.timeline_markers))
    above_roll = view.show_piano_roll * view.piano_roll_height * viewport.scale
    return lay_out(timeline, viewport.rect._replace(bottom=viewport.rect.bottom + above_roll), viewport.scale)


def snapped_start(timeline: Any, seconds: float) -> float:
    """Where a member that is put at `seconds` plays: on the time table, if there is one."""
    with suppress(CuesmithError):  # the Tables panel says what is wrong with it
        return min(time_table(timeline.time_table), key=lambda entry: abs(entry - seconds), default=seconds)
    return seconds


def lay_out(timeline: Any, room: Rect, scale: float) -> Lane:
    """Each template has a row, so that a bar keeps its row as it is dragged past others."""
    entries = timeline.id_data.cuesmith.templates.entries
    names = list(dict.fromkeys(member.template for member in timeline.members))
    lengths = {name: _own_seconds(entries.get(name)) for name in names}
    starts = [snapped_start(timeline, member.start_seconds) for member in timeline.members]
    ends = [start + lengths[member.template] for start, member in zip(starts, timeline.members, strict=True)]
    seconds = held_seconds[0] if held_seconds else max(_ROOM * max(ends, default=0), _MIN_SECONDS)
    row, margin, count = _ROW * scale, _MARGIN * scale, min(max(len(names), _MIN_ROWS), _MAX_ROWS)
    bottom = room.bottom + _AXIS * scale
    rows = Rect(
        room.left + margin, bottom, max(room.right - margin, room.left + 2 * margin), bottom + count * row
    )
    lane = Lane(room._replace(top=rows.top + row + margin), rows, seconds, [])
    for index, member in enumerate(timeline.members):
        left, top = lane.x_at(starts[index]), rows.top - names.index(member.template) % count * row
        right = min(max(lane.x_at(ends[index]), left + _MIN_BAR * scale), rows.right)
        if left < right:
            lane.bars.append(Bar(Rect(left, top - row, right, top).inset(scale), member.template, index))
    others = [name for name in entries.keys() if name != timeline.name]  # noqa: SIM118
    width = max(min(_CHIP * scale, rows.width / max(len(others), 1)), _MIN_BAR * scale)
    for index, name in enumerate(others[: int(rows.width / width + 1e-6)]):
        left, bottom = rows.left + index * width, rows.top + margin / 2
        lane.bars.append(Bar(Rect(left, bottom, left + width, bottom + row).inset(scale), name, None))
    return lane


def _own_seconds(template: Any | None) -> float:
    """0 for one that lasts as long as the cue, or whose sound is missing."""
    if template is None:
        return 0.0
    if template.kind not in ("SINES", "TRANSIENT"):
        return template.length_seconds
    with suppress(CuesmithError):
        if template.sound is not None:
            reference = sound_reference(template.sound)
            return template.stretch * _file_seconds(str(readable_path(reference)), reference["digest"])
    return 0.0


@lru_cache(maxsize=256)
def _file_seconds(path: str, digest: str) -> float:
    from ...engine.audio.files import open_audio

    with open_audio(path) as file:
        return file.frames / file.samplerate
