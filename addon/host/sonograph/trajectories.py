"""Adding and removing a sonograph's trajectories, and setting their paths."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import bpy

from ...engine.errors import CuesmithError, LimitError
from ...engine.sonograph.settings import (
    MAX_TRAJECTORIES,
    Trajectory,
)
from ..cues import active_cue
from ..items import active_item, find_item, remove_item, unique_name
from ..migrations import open_for_writing
from ..values import checked_text
from .storing import checked_settings, sonograph_of, store

MAX_PATH_POINTS = 4096


def active_trajectory(scene: bpy.types.Scene) -> Any | None:
    cue = active_cue(scene)
    return cue and active_item(cue.sonograph.trajectories, cue.sonograph.active_trajectory_index)


def _checked_path(path: Iterable[Sequence[float]]) -> list[tuple[float, float]]:
    try:
        points = [(float(x), float(y)) for x, y in path]
    except (TypeError, ValueError):
        points = []
    if not points or not all(math.isfinite(x + y) for x, y in points):
        raise CuesmithError("A path is a list of (x, y) points, from (0, 0) at the lower left to (1, 1).")
    if len(points) > MAX_PATH_POINTS:
        raise LimitError(f"A path has at most {MAX_PATH_POINTS:,} points.")
    return points


def set_path(trajectory: Any, path: Iterable[Sequence[float]]) -> None:
    points = _checked_path(path)
    trajectory.points.clear()
    for point in points:
        trajectory.points.add().position = point
    trajectory.motion = "DRAWN"


def add_trajectory(
    scene: bpy.types.Scene,
    cue: Any,
    name: str = "Mobile",
    *,
    path: Iterable[Sequence[float]] | None = None,
    **settings: Any,
) -> Any:
    """Add a trajectory, and make the cue play its trajectories. Without `path`, keyframe its `position`."""
    open_for_writing(scene)
    sonograph = sonograph_of(scene, cue)
    if len(sonograph.trajectories) >= MAX_TRAJECTORIES:
        raise LimitError(f"A sonograph has at most {MAX_TRAJECTORIES} trajectories.")
    settings, points = checked_settings(settings, Trajectory), None if path is None else _checked_path(path)
    name = unique_name(checked_text(name, "A trajectory's name"), sonograph.trajectories)
    trajectory = sonograph.trajectories.add()
    store(trajectory, settings | {"name": name})
    if points:
        set_path(trajectory, points)
    sonograph.method, sonograph.active_trajectory_index = "TRAJECTORIES", len(sonograph.trajectories) - 1
    return trajectory


def remove_trajectory(scene: bpy.types.Scene, cue: Any, trajectory: Any) -> None:
    """Remove a trajectory, given itself or its name, with its keyframes."""
    open_for_writing(scene)
    sonograph = sonograph_of(scene, cue)
    trajectory = find_item(sonograph.trajectories, trajectory, "trajectory")
    index = list(sonograph.trajectories).index(trajectory)
    remove_item(sonograph, "trajectories", index, active_name="active_trajectory_index")
