"""Places in the frame, from (0, 0) at its lower left to (1, 1), and the pixels of the sequencer's preview."""

import bpy

stroke: list[tuple[float, float]] = []
"""The path that the user is drawing, for the overlay."""


def _frame_size(scene: bpy.types.Scene) -> tuple[float, float]:
    render = scene.render
    return render.resolution_x * render.pixel_aspect_x / render.pixel_aspect_y, render.resolution_y


def region_to_frame(
    scene: bpy.types.Scene, region: bpy.types.Region, x: float, y: float
) -> tuple[float, float]:
    """A place outside the frame comes to its edge."""
    view, size = region.view2d.region_to_view(x, y), _frame_size(scene)
    across, up = (min(max(view[axis] / size[axis] + 0.5, 0.0), 1.0) for axis in (0, 1))
    return across, up


def frame_to_region(
    scene: bpy.types.Scene, region: bpy.types.Region, across: float, up: float
) -> tuple[float, float]:
    width, height = _frame_size(scene)
    return region.view2d.view_to_region((across - 0.5) * width, (up - 0.5) * height, clip=False)
