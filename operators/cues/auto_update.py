"""Runs Update Cues once an edit has settled, in scenes that ask for it."""

from typing import Any

import bpy
from bpy.app.handlers import persistent

from ...addon.host import compat, jobs, status, status_cache
from ...addon.host.migrations import format_problem

CHECK_SECONDS = 0.5
_Signature = list[tuple[str, str, float]]
_seen: dict[int, _Signature] = {}
_handled: dict[int, _Signature] = {}


def _signature(scene: bpy.types.Scene, statuses: dict[str, status.CueStatus]) -> _Signature:
    edited = ((cue.uid, statuses[cue.uid]) for cue in status.edited_cues(scene, statuses))
    return [
        (uid, now.job_hash or now.problem, now.picture.start if now.picture else 0) for uid, now in edited
    ]


def is_due(scene: bpy.types.Scene) -> bool:
    """Whether cues are out of date in a new way, and have been so since the last time this was asked."""
    key, signature = scene.session_uid, _signature(scene, status_cache.scene_statuses(scene))
    has_settled = _seen.get(key) == signature
    _seen[key] = signature
    if not has_settled or _handled.get(key) == signature:
        return False
    _handled[key] = signature
    return bool(signature)


def _wants_updates(scene: bpy.types.Scene | None) -> bool:
    return scene is not None and scene.cuesmith.auto_update and not format_problem(scene)


def _check() -> float:
    windows = bpy.context.window_manager.windows
    # A transform in progress holds on to the strips.
    if jobs.running() or status_cache.is_dragging("CUESMITH"):
        return CHECK_SECONDS
    for window in windows:
        with bpy.context.temp_override(window=window):
            scene = compat.sequencer_scene(bpy.context)
            if _wants_updates(scene) and is_due(scene):
                bpy.ops.cuesmith.cues_update("EXEC_DEFAULT", True, scope="EDITED")
    return CHECK_SECONDS


@persistent
def _leave_as_it_is(*arguments: Any) -> None:
    """Updating again after an undo would make the edit before it unreachable."""
    for scene in filter(_wants_updates, bpy.data.scenes):
        _handled[scene.session_uid] = _signature(scene, status.check_scene(scene))


def register() -> None:
    bpy.app.timers.register(_check, first_interval=CHECK_SECONDS, persistent=True)
    bpy.app.handlers.undo_post.append(_leave_as_it_is)
    bpy.app.handlers.redo_post.append(_leave_as_it_is)


def unregister() -> None:
    if bpy.app.timers.is_registered(_check):
        bpy.app.timers.unregister(_check)
    bpy.app.handlers.undo_post.remove(_leave_as_it_is)
    bpy.app.handlers.redo_post.remove(_leave_as_it_is)
