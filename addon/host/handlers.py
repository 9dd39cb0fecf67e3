"""What Cuesmith does when Blender loads, saves, undoes or edits."""

import sys
from typing import Any

import bpy
from bpy.app.handlers import persistent

from ..engine.errors import CuesmithError
from . import audition, jobs, migrations, named_files, status_cache, storage
from .anchors import Timeline
from .cues import refresh_anchors
from .tapestry.scripts import settle_opened_file


@persistent
def _before_load(*arguments: Any) -> None:
    audition.stop()
    jobs.cancel()


@persistent
def _after_load(*arguments: Any) -> None:
    status_cache.forget_statuses()
    migrations.upgrade_scenes()
    storage.note_saved_file()
    settle_opened_file()


@persistent
def _before_save(blend_path: str, *arguments: Any) -> None:
    for scene in bpy.data.scenes:
        if scene.cuesmith.cues and not migrations.format_problem(scene):
            timeline = Timeline(scene)
            for cue in scene.cuesmith.cues:
                refresh_anchors(cue, timeline)
    try:
        if blend_path:  # the start-up file has none
            named_files.rebase(blend_path)
            storage.gather(blend_path)
    except CuesmithError as error:
        # The save goes on. A cue whose file is then missing is stale, and says so.
        print(f"Cuesmith: {error}", file=sys.stderr)


@persistent
def _after_save(blend_path: str, *arguments: Any) -> None:
    named_files.finish_save(blend_path, succeeded=True)
    storage.finish_save(blend_path, succeeded=True)


@persistent
def _after_failed_save(blend_path: str, *arguments: Any) -> None:
    named_files.finish_save(blend_path, succeeded=False)
    storage.finish_save(blend_path, succeeded=False)


@persistent
def _after_undo(*arguments: Any) -> None:
    storage.find_renders()
    status_cache.forget_statuses()


@persistent
def _after_edit(*arguments: Any) -> None:
    status_cache.doubt_statuses()


_HANDLERS = (
    ("load_pre", _before_load),
    ("load_post", _after_load),
    ("save_pre", _before_save),
    ("save_post", _after_save),
    ("save_post_fail", _after_failed_save),
    ("undo_post", _after_undo),
    ("redo_post", _after_undo),
    ("depsgraph_update_post", _after_edit),
)


def register() -> None:
    for event, handler in _HANDLERS:
        getattr(bpy.app.handlers, event).append(handler)


def unregister() -> None:
    for event, handler in _HANDLERS:
        getattr(bpy.app.handlers, event).remove(handler)
    status_cache.forget_statuses()
