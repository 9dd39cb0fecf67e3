"""Scripting: sonographs."""

from ..host.sonograph.editing import add_sonograph, set_sonograph
from ..host.sonograph.export import export_sonograph_image
from ..host.sonograph.trajectories import add_trajectory, remove_trajectory

__all__ = ["add_sonograph", "add_trajectory", "export_sonograph_image", "remove_trajectory", "set_sonograph"]
