"""Scripting: sonographs."""

from ..host.sonograph.editing import add_sonograph, add_trajectory, remove_trajectory, set_sonograph
from ..host.sonograph.preview import export_sonograph_image

__all__ = ["add_sonograph", "add_trajectory", "export_sonograph_image", "remove_trajectory", "set_sonograph"]
