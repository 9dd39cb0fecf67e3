from typing import Any

import bpy

from ...addon.host import compat
from ...addon.host.items import remove_item
from ...addon.host.tapestry.lane import held_seconds, lane_in, snapped_start
from ...addon.host.tapestry.library import active_template, add_member, find_template
from ..overlay.base import PASS, DragOperator, edited

_DRAG_PIXELS = 3


class CUESMITH_OT_member_drag(DragOperator):
    """Drag a template onto the timeline, along it, or off it. With Shift, drag a copy"""

    bl_idname = "cuesmith.member_drag"
    bl_label = "Drag Member"

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        lane, x, y = lane_in(context), event.mouse_region_x, event.mouse_region_y
        if lane is None or not lane.frame.contains(x, y):
            return PASS
        if (bar := lane.bar_at(x, y)) is None:
            return {"FINISHED"}
        self._scene = compat.sequencer_scene(context)
        timeline: Any = active_template(self._scene)
        self._lane, self._bar, self._name, self._pressed = lane, bar, timeline.name, (x, y)
        self._is_new, self._is_off, self._has_moved = bar.member_index is None or event.shift, False, False
        self._index, self._old_seconds, self._grip = bar.member_index or 0, 0.0, 0.0
        if bar.member_index is not None:
            timeline.active_member_index = bar.member_index
            self._old_seconds = timeline.members[bar.member_index].start_seconds
            self._grip = x - lane.x_at(snapped_start(timeline, self._old_seconds))
        held_seconds[:] = [lane.seconds]
        return self.start_drag(context, "Let go outside the lane to take it off. Esc cancels")

    def drag(self, context: bpy.types.Context, event: bpy.types.Event) -> None:
        timeline, x, y = find_template(self._scene, self._name), event.mouse_region_x, event.mouse_region_y
        if not self._has_moved:
            if max(abs(x - self._pressed[0]), abs(y - self._pressed[1])) <= _DRAG_PIXELS:
                return
            if self._is_new:
                level_db = 0.0 if self._bar.member_index is None else timeline.members[self._index].level_db
                add_member(self._scene, timeline, self._bar.template, level_db=level_db)
                self._index = len(timeline.members) - 1
        self._has_moved, self._is_off = True, not self._lane.frame.bottom <= y <= self._lane.frame.top
        seconds = round(max(self._lane.seconds_at(x - self._grip), 0), 3)
        timeline.members[self._index].start_seconds = snapped_start(timeline, seconds)

    def _remove(self) -> None:
        timeline = find_template(self._scene, self._name)
        remove_item(timeline, "members", self._index, active_name="active_member_index")

    def put_back(self) -> None:
        held_seconds.clear()
        if self._has_moved and self._is_new:
            self._remove()
        elif self._has_moved:
            find_template(self._scene, self._name).members[self._index].start_seconds = self._old_seconds

    def drop(self) -> None:
        held_seconds.clear()
        if self._is_off:
            self._remove()
        edited("Drag Member" if self._has_moved else "")
