"""Where the mobiles of the trajectories are: on their paths, or hung from them and each other by springs."""

from collections.abc import Sequence

import numpy as np

from .clock import Clock
from .settings import Trajectory


def path_places(trajectory: Trajectory, seconds: np.ndarray, cue_seconds: float) -> np.ndarray:
    """(times, 2) places on the path itself. Each lap after the first runs back along a drawn path."""
    if len(trajectory.path):
        points = np.array(trajectory.path, float)
        shares = 1 - np.abs(1 - seconds / cue_seconds * trajectory.laps % 2)
        return np.stack(
            [np.interp(shares, np.linspace(0, 1, len(points)), axis) for axis in points.T], axis=1
        )
    return np.stack(
        [np.interp(seconds, *np.array(axis, float).T) for axis in (trajectory.x, trajectory.y)], axis=1
    )


def mobile_places(trajectories: Sequence[Trajectory], seconds: np.ndarray, cue_seconds: float) -> np.ndarray:
    """(times, mobiles, 2) places, at evenly spaced `seconds`. Each mobile starts at rest on its path."""
    paths = np.stack([path_places(trajectory, seconds, cue_seconds) for trajectory in trajectories], axis=1)
    count = len(trajectories)
    springs = 2 * np.pi * np.array([trajectory.spring_hz for trajectory in trajectories])
    if not springs.any() or len(seconds) < 2:
        return paths
    from scipy.linalg import expm

    stiffness = np.diag(springs**2)
    for index, trajectory in enumerate(trajectories[1:], 1):
        pair = slice(index - 1, index + 1)
        stiffness[pair, pair] += (2 * np.pi * trajectory.coupling_hz) ** 2 * np.array([[1, -1], [-1, 1]])
    # A mobile with no spring is its path. It pulls its neighbours, and they cannot move it.
    is_free = springs > 0
    stiffness[~is_free] = 0
    friction = np.diag(2 * springs * [trajectory.damping for trajectory in trajectories])
    zero, one = np.zeros((count, count)), np.eye(count)
    pull = np.diag(springs**2) - stiffness * ~is_free
    # The state is place, speed, path and the path's speed. Between two times its exponential is exact.
    system = np.block(
        [
            [zero, one, zero, zero],
            [-stiffness * is_free, -friction, pull, zero],
            [zero, zero, zero, one],
            [zero, zero, zero, zero],
        ]
    )
    step_seconds = seconds[1] - seconds[0]
    carry, drive = np.hsplit(expm(system * step_seconds)[: 2 * count], 2)
    pushes = drive @ np.concatenate([paths[:-1], np.diff(paths, axis=0) / step_seconds], axis=1)
    state = np.concatenate([paths[0], np.zeros((count, 2))])
    places = paths.copy()
    for index, push in enumerate(pushes, 1):
        state = carry @ state + push
        places[index] = state[:count]
    return np.where(is_free[:, None], places, paths)


def places_on_frames(clock: Clock) -> np.ndarray:
    """`mobile_places` at the start of each frame and the end of the last, kept inside the picture."""
    seconds = np.arange(clock.edit.frame_count + 1) / clock.edit.frame_rate
    return np.clip(mobile_places(clock.settings.trajectories, seconds, clock.seconds), 0, 1)
