"""Runs engine tasks: to completion for scripts, or in child processes while the window stays usable."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

import bpy

from ..engine.errors import CuesmithError
from ..engine.packages import explaining_missing_packages
from .preferences import preference

if TYPE_CHECKING:
    from ..engine.child import Child

POLL_SECONDS = 0.1


class Batch:
    """The tasks that one action of the user started."""

    def __init__(self) -> None:
        self.errors: list[str] = []
        self.finished_count = 0

    @property
    def is_running(self) -> bool:
        return any(task.batch is self for task in _tasks)


class Task:
    def __init__(
        self,
        name: str,
        arguments: dict[str, Any],
        label: str,
        key: str,
        on_done: Callable[[Any], None],
        on_error: Callable[[str], None] | None,
        batch: Batch,
    ) -> None:
        self.name, self.arguments, self.label, self.key = name, arguments, label, key
        self.on_done, self.on_error, self.batch = on_done, on_error, batch
        self.child: Child | None = None

    @property
    def share_done(self) -> float:
        return self.child.share_done if self.child else 0.0


_tasks: list[Task] = []
_open_batches: list[Batch] = []


@contextmanager
def in_background(batch: Batch | None = None) -> Iterator[Batch]:
    """Inside this block, `start` hands its task to a child process and returns at once."""
    _open_batches.append(batch or Batch())
    try:
        yield _open_batches[-1]
    finally:
        _open_batches.pop()


def start(
    name: str,
    arguments: dict[str, Any],
    *,
    label: str,
    on_done: Callable[[Any], None],
    on_error: Callable[[str], None] | None = None,
    key: str = "",
) -> None:
    """Run the engine task `name` (see engine/child.py) and give its result to `on_done`.

    A task replaces an unfinished one with the same `key`. Without `on_error`, a failure is raised or, in the
    background, reported by the operator. By the time a callback runs the user may have undone or deleted
    anything, so it must find its Blender data again: see `scene_finder`.
    """
    if key:
        cancel(key=key)
    if _open_batches:
        _tasks.append(Task(name, arguments, label, key, on_done, on_error, _open_batches[-1]))
        if not bpy.app.timers.is_registered(poll):
            bpy.app.timers.register(poll)
        return
    try:
        on_done(run_now(name, arguments, label=label))
    except CuesmithError as error:
        if on_error is None:
            raise
        on_error(str(error))


def run_now(name: str, arguments: dict[str, Any], *, label: str) -> Any:
    """Run a task in this process, with a progress bar on the terminal."""
    from ..engine.child import find_task
    from ..engine.progress_bar import progress_bar

    with explaining_missing_packages(), progress_bar(label) as progress:
        return find_task(name)(arguments, progress)


def scene_finder(scene: bpy.types.Scene) -> Callable[[], bpy.types.Scene]:
    """A function that gives this scene again, after renames and undo."""
    session_uid, name = scene.session_uid, scene.name

    def find() -> bpy.types.Scene:
        for candidate in bpy.data.scenes:
            if candidate.session_uid == session_uid:
                return candidate
        raise CuesmithError(f"Scene '{name}' was deleted before the work was done.")

    return find


def running() -> list[Task]:
    """The tasks that are under way or waiting their turn."""
    return list(_tasks)


def cancel(*, key: str | None = None, batch: Batch | None = None) -> None:
    """Stop the task with `key`, those of `batch`, or else all. Their callbacks never run."""
    for task in running():
        if key in (None, task.key) and batch in (None, task.batch):
            _tasks.remove(task)
            if task.child:
                task.child.cancel()
    redraw_sequencers()


def _advance(task: Task) -> None:
    from ..engine.child import Child

    at_once = preference("parallel_jobs") or max(2, (os.cpu_count() or 2) // 2)
    if task.child is None:
        if sum(other.child is not None for other in _tasks) < at_once:
            task.child = Child(task.name, task.arguments)
    elif task.child.has_ended():
        _tasks.remove(task)
        with in_background(task.batch):
            task.on_done(task.child.result())
        task.batch.finished_count += 1


def poll() -> float | None:
    """Start waiting tasks and finish ended ones. Returns the seconds until it should run again."""
    for task in running():
        try:
            if task in _tasks:
                _advance(task)
        except Exception as error:  # one task's failure must not strand the others
            if not isinstance(error, CuesmithError):
                sys.excepthook(type(error), error, error.__traceback__)
            if task in _tasks:
                _tasks.remove(task)
            task.batch.errors.append(f"{task.label}: {error}")
            if task.on_error:
                with suppress(CuesmithError):  # its scene may be gone
                    task.on_error(str(error))
    redraw_sequencers()
    return POLL_SECONDS if _tasks else None


def redraw_sequencers() -> None:
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            if area.type == "SEQUENCE_EDITOR":
                area.tag_redraw()


def unregister() -> None:
    cancel()
    if bpy.app.timers.is_registered(poll):
        bpy.app.timers.unregister(poll)
