"""Statuses for drawing: kept between redraws, and checked again a few at a time after an edit."""

import time
from dataclasses import dataclass, field
from typing import Any

import bpy

from .anchors import Timeline
from .jobs import redraw_sequencers
from .status import CueStatus, check_cue

RECHECK_SECONDS = 2.0
"""Files change on disk, and some edits reach no handler, so no answer is trusted for longer."""
SLICE_SECONDS = 0.005
_PAUSE_SECONDS = 0.01
TIMERS_RUN = not bpy.app.background


@dataclass
class _Watch:
    """The statuses of one scene as last seen, and the cues that are yet to be looked at again."""

    statuses: dict[str, CueStatus] = field(default_factory=dict)
    waiting: set[str] = field(default_factory=set)
    marker_frames: list[int] = field(default_factory=list)
    trusted_until: float = 0.0
    at_rest: dict[str, CueStatus] = field(default_factory=dict)
    """`statuses` as they were before the drag that is under way."""


_watches: dict[int, _Watch] = {}


def scene_statuses(scene: bpy.types.Scene) -> dict[str, CueStatus]:
    """`check_scene` for drawing: the same dictionary is given again until something changes.

    After an edit the window checks the active cue, and what else fits into a few milliseconds. The rest keep
    their last status for a moment: see `check_more`.
    """
    # Moving a marker tells no handler.
    marker_frames = [0] * len(scene.timeline_markers)
    scene.timeline_markers.foreach_get("frame", marker_frames)
    watch = _watches.setdefault(scene.session_uid, _Watch())
    was_edited = watch.marker_frames != marker_frames or not watch.trusted_until
    if was_edited or time.monotonic() >= watch.trusted_until:
        watch.marker_frames, watch.trusted_until = marker_frames, time.monotonic() + RECHECK_SECONDS
        watch.waiting = {cue.uid for cue in scene.cuesmith.cues}
        # A routine look need not hold up the redraw that came upon it.
        if was_edited or not TIMERS_RUN:
            _check_some(scene, watch)
        if watch.waiting and not bpy.app.timers.is_registered(check_more):
            bpy.app.timers.register(check_more, first_interval=_PAUSE_SECONDS)
    return watch.statuses


def _check_some(scene: bpy.types.Scene, watch: _Watch) -> None:
    deadline = time.perf_counter() + SLICE_SECONDS
    timeline, project = Timeline(scene), scene.cuesmith
    cues = project.cues.values()
    first = max(0, min(project.active_cue_index, len(cues) - 1))
    statuses, has_checked = {}, False
    for cue in cues[first:] + cues[:first]:
        uid = cue.uid
        last = watch.statuses.get(uid)
        has_time = not has_checked or time.perf_counter() < deadline
        if last is None or (uid in watch.waiting and has_time):
            last, has_checked = check_cue(scene, cue, timeline, last), True
            watch.waiting.discard(uid)
        statuses[uid] = last
    watch.waiting &= statuses.keys()
    if statuses != watch.statuses:
        watch.statuses = statuses


def check_more() -> float | None:
    """Go on with the cues that an edit left unchecked. Returns the seconds until it should run again."""
    has_more = False
    for scene in bpy.data.scenes:
        watch = _watches.get(scene.session_uid)
        if watch and watch.waiting:
            before = watch.statuses
            _check_some(scene, watch)
            has_more |= bool(watch.waiting)
            if watch.statuses is not before:
                redraw_sequencers()
    return _PAUSE_SECONDS if has_more else None


def cue_status(scene: bpy.types.Scene, cue: Any) -> CueStatus:
    """One cue's status, for drawing. It waits for a drag to end, as its callers would refit at each move."""
    watch = _watches.setdefault(scene.session_uid, _Watch())
    if not (watch.at_rest and is_dragging()):
        watch.at_rest = scene_statuses(scene)
    return watch.at_rest.get(cue.uid) or check_cue(scene, cue)


def is_dragging(*other_prefixes: str) -> bool:
    """Whether strips or markers are being moved. Other add-ons keep modal operators running for good."""
    windows = bpy.context.window_manager.windows
    names = (operator.bl_idname for window in windows for operator in window.modal_operators if operator)
    return any(name.startswith(("TRANSFORM", "SEQUENCER", "MARKER", *other_prefixes)) for name in names)


def doubt_statuses() -> None:
    """After an edit: every cue is to be looked at again."""
    for watch in _watches.values():
        watch.trusted_until = 0.0


def forget_statuses() -> None:
    """After an update, an undo or a load: no earlier status may be shown, even for a moment."""
    _watches.clear()
    if bpy.app.timers.is_registered(check_more):
        bpy.app.timers.unregister(check_more)
