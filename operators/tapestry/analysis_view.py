from collections.abc import Callable
from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.engine.tapestry.settings import AnalysisSettings
from ...addon.host import audition, compat, jobs
from ...addon.host.tapestry.analysis import analysed_request, analysis_of, play_part, play_selection, results
from ...addon.host.tapestry.view import View, event_at, move_view, state, view_in
from .base import RecordingOperator

_DRAG_PIXELS = 4
_ZOOM_FACTORS = {"WHEELUPMOUSE": 1 / 1.4, "WHEELDOWNMOUSE": 1.4}
_SLIDE_SHARE = 0.2


def open_view(context: bpy.types.Context) -> None:
    if not state.is_open and not bpy.app.background and context.window is not None:
        bpy.ops.cuesmith.analysis_view("INVOKE_DEFAULT")


class CUESMITH_OT_analysis_view(RecordingOperator):
    """Show or hide the recording's waveform, spectrogram and spectrum over the timeline"""

    bl_idname = "cuesmith.analysis_view"
    bl_label = "Analysis View"
    bl_options: set[str] = set()

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        """There is nothing to show without a window."""

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        if state.is_open:
            self.cancel(context)
            return {"FINISHED"}
        scene = compat.sequencer_scene(context)
        try:
            if analysed_request(scene):
                results(scene)
        except CuesmithError as error:
            self.report({"WARNING"}, str(error))
        state.owner = self._token = object()
        self._pressed: tuple[float, float] | None = None
        self._is_dragging, self._area_pointer = False, 0
        context.window_manager.modal_handler_add(self)
        jobs.redraw_sequencers()
        return {"RUNNING_MODAL"}

    def cancel(self, context: bpy.types.Context) -> None:
        state.owner = state.pointer_seconds = None
        jobs.redraw_sequencers()

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        scene = compat.sequencer_scene(context)
        if state.owner is not self._token:
            return {"CANCELLED", "PASS_THROUGH"}
        try:
            if scene is not None and analysis_of(scene).sound is not None:
                found = None if event.type.startswith("TIMER") else self._view_under(context, scene, event)
                is_used = found is not None and self._handle(scene, event, *found)
                return {"RUNNING_MODAL" if is_used else "PASS_THROUGH"}
        except CuesmithError as error:
            self.report({"ERROR"}, str(error))
        self.cancel(context)
        return {"CANCELLED"}

    def _view_under(
        self, context: bpy.types.Context, scene: Any, event: Any
    ) -> tuple[View, float, float] | None:
        """The areas are searched each time, as the one it was opened in may have been maximised or closed."""
        for area in context.window.screen.areas:
            if area.type == "SEQUENCE_EDITOR" and area.spaces.active.view_type != "PREVIEW":
                region = next(region for region in area.regions if region.type == "WINDOW")
                view, x, y = view_in(scene, area, region), event.mouse_x - region.x, event.mouse_y - region.y
                if view.frame.contains(x, y) or (self._pressed and self._area_pointer == area.as_pointer()):
                    self._area_pointer = area.as_pointer()
                    area.tag_redraw()
                    return view, x, y
        return None

    def _handle(self, scene: bpy.types.Scene, event: bpy.types.Event, view: View, x: float, y: float) -> bool:
        """Returns whether the event was the view's."""
        is_press = event.value == "PRESS"
        if event.type == "MOUSEMOVE":
            if x <= view.spectrogram.right:
                state.pointer_seconds = view.seconds_at(x)
            if self._pressed:
                self._drag(analysis_of(scene), view, self._pressed, x, y)
            return self._pressed is not None
        if event.type == "LEFTMOUSE":
            if is_press:
                self._pressed, self._is_dragging = (x, y), False
            elif self._pressed:
                self._pressed = None
                self._release(scene, view, x, y)
            else:
                return False  # the end of a drag that began elsewhere
        elif event.type in _ZOOM_FACTORS and (event.ctrl or event.shift):
            move_view(
                scene, view.seconds_at(x), shift=_SLIDE_SHARE * (1 if event.type == "WHEELDOWNMOUSE" else -1)
            )
        elif event.type in _ZOOM_FACTORS:
            move_view(scene, view.seconds_at(x), _ZOOM_FACTORS[event.type])
        elif event.type == "TRACKPADPAN":
            pixels = view.spectrogram.right - view.spectrogram.left
            factor = 1.01 ** (event.mouse_prev_y - event.mouse_y)
            move_view(scene, view.seconds_at(x), factor, (event.mouse_prev_x - event.mouse_x) / pixels)
        elif event.type == "HOME" and is_press:
            move_view(scene, view.seconds_at(x), 1e9)
        elif event.type == "SPACE" and is_press:
            audition.stop() if audition.is_playing() else self._play(play_selection, scene)
        elif event.type == "ESC" and is_press:
            self.cancel(bpy.context)
        else:
            # The strips under the view are out of sight, so no key may edit them. Save and undo go through.
            return is_press and not (event.ctrl or event.oskey)
        return True

    def _play(self, play: Callable[..., None], *arguments: Any) -> None:
        """A sound that cannot be played is no reason to close the view."""
        try:
            play(*arguments)
        except CuesmithError as error:
            self.report({"WARNING"}, str(error))

    def _drag(self, analysis: Any, view: View, pressed: tuple[float, float], x: float, y: float) -> None:
        self._is_dragging |= max(abs(x - pressed[0]), abs(y - pressed[1])) > _DRAG_PIXELS
        if not self._is_dragging:
            return
        if not view.spectrum.contains(*pressed):
            analysis.start_seconds, analysis.end_seconds = sorted(map(view.seconds_at, (pressed[0], x)))
        low_hz, high_hz, whole = *sorted(map(view.hz_at, (pressed[1], y))), AnalysisSettings()
        is_whole = pressed[1] > view.spectrogram.top
        analysis.low_hz = (
            whole.low_hz if is_whole or min(y, pressed[1]) <= view.spectrogram.bottom else low_hz
        )
        analysis.high_hz = whole.high_hz if is_whole or y >= view.spectrogram.top else high_hz

    def _release(self, scene: bpy.types.Scene, view: View, x: float, y: float) -> None:
        analysis = analysis_of(scene)
        if self._is_dragging:
            if analysis.start_seconds < analysis.end_seconds and analysis.low_hz < analysis.high_hz:
                bpy.ops.cuesmith.recording_analyse("EXEC_DEFAULT", True)
        elif (index := event_at(scene, view, x, y)) is not None:
            analysis.active_event_index = index
            self._play(play_part, scene, index)
