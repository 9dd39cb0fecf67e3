from typing import TYPE_CHECKING, Any

import bpy

from ...addon.host import jobs
from ...addon.host.cues import cue_with_uid
from ...addon.host.editors.memory import state
from ...addon.host.migrations import open_for_writing
from ...addon.host.tempo import active_point, add_point, fitting_bpm
from ..overlay.base import PASS, DragOperator, Pointed, edited

if TYPE_CHECKING:
    from ...addon.host.editors.tempo_lane import Lane

_HELP = "Shift: fine, with no snapping    Ctrl: whole beats a minute    Esc: cancel"
_START_PIXELS, _HIT_SNAP_PIXELS, _HINT_SNAP_PIXELS = 3, 6, 3
_FINE_SHARE = 0.1


class CUESMITH_OT_tempo_point_drag(DragOperator):
    """Drag the tempo point under the pointer, or add one on the curve"""

    bl_idname = "cuesmith.tempo_point_drag"
    bl_label = "Drag Tempo Point"

    def act(self, context: bpy.types.Context, event: bpy.types.Event, pointed: Pointed) -> set[str]:
        target, lane, cue = pointed.target, pointed.screen.lane, pointed.cue
        if lane is None or pointed.editor is not lane:
            return PASS
        if target.kind == "GROUND" and not (event.ctrl or event.value == "DOUBLE_CLICK"):
            return {"FINISHED"}
        if target.kind == "HINT":
            bpy.ops.cuesmith.tempo_fit("EXEC_DEFAULT", True)
            return {"FINISHED"}
        open_for_writing(pointed.scene)
        self._find_scene, self._uid, self._lane = jobs.scene_finder(pointed.scene), cue.uid, lane
        self._before = len(cue.tempo_points), cue.active_tempo_point_index
        if target.handle is None:
            bpm = lane.bpm_at(pointed.y) if target.kind == "GROUND" else None
            add_point(cue, self._snapped_seconds(lane.seconds_at(pointed.x)), bpm and max(round(bpm, 1), 1))
        elif target.handle.point_index is not None:
            cue.active_tempo_point_index = target.handle.point_index
        point = active_point(cue) or cue  # which holds the tempo while it has no points
        self._start = (point.seconds if cue.tempo_points else 0.0, point.bpm)
        self._last, self._moved, self._is_moving = (pointed.x, pointed.y), (0.0, 0.0), False
        state.held_range, state.pointer = (lane.low_bpm, lane.high_bpm), None
        edited()
        return self.start_drag(context, _HELP)

    def _cue(self) -> Any:
        return cue_with_uid(self._find_scene(), self._uid)

    def _snapped_seconds(self, seconds: float, *, to_hits: bool = True) -> float:
        """On a frame of the cue, and on a hit if one is near."""
        picture, viewport = self._lane.tempos.picture, self._lane.viewport
        frame = picture.start + seconds * picture.frame_rate
        hit = min(picture.hits.values(), key=lambda hit: abs(hit - frame), default=None)
        is_near = (
            hit is not None
            and abs(hit - frame) * viewport.pixels_per_frame <= _HIT_SNAP_PIXELS * viewport.scale
        )
        frame = hit if hit is not None and is_near and to_hits else round(frame)
        return (min(max(frame, picture.start), picture.end) - picture.start) / picture.frame_rate

    def drag(self, context: bpy.types.Context, event: bpy.types.Event) -> None:
        from ...addon.host.editors.screen import screen_in

        lane, cue, share = self._lane, self._cue(), _FINE_SHARE if event.shift else 1.0
        place = (event.mouse_region_x, event.mouse_region_y)
        right, up = (
            moved + (now - last) * share
            for moved, now, last in zip(self._moved, place, self._last, strict=True)
        )
        self._last, self._moved = place, (right, up)
        self._is_moving |= max(abs(right), abs(up)) > _START_PIXELS * lane.viewport.scale * share
        if not self._is_moving or cue is None:
            return
        screen = screen_in(context)
        point, (seconds, bpm) = active_point(cue) or cue, self._start
        if cue.tempo_points:
            point.seconds = self._snapped_seconds(
                lane.seconds_at(lane.x_at(seconds) + right), to_hits=not event.shift
            )
        bpm += up / lane.pixels_per_bpm
        point.bpm = round(bpm, 0 if event.ctrl else 2 if event.shift else 1)
        if screen and screen.lane and not (event.shift or event.ctrl):
            self._snap_to_hint(cue, point, screen.lane)
        edited()

    def _snap_to_hint(self, cue: Any, point: Any, shown: "Lane") -> None:
        picture, beats = shown.tempos.picture, shown.tempos.length_beats
        exact = beats and fitting_bpm(cue, point, beats, (picture.end - picture.start) / picture.frame_rate)
        if (
            exact
            and abs(exact - point.bpm) * self._lane.pixels_per_bpm <= _HINT_SNAP_PIXELS * shown.viewport.scale
        ):
            point.bpm = exact

    def drop(self) -> None:
        state.held_range, cue = None, self._cue()
        is_changed = cue and (
            self._is_moving or (len(cue.tempo_points), cue.active_tempo_point_index) != self._before
        )
        edited("Drag Tempo Point" if is_changed else "")

    def put_back(self) -> None:
        state.held_range = None
        if (cue := self._cue()) is None:
            return
        point = active_point(cue) or cue
        if cue.tempo_points:
            point.seconds = self._start[0]
        point.bpm = self._start[1]
        count, cue.active_tempo_point_index = self._before
        while len(cue.tempo_points) > count:
            cue.tempo_points.remove(count)
