"""Operators for sonographs."""

import bpy

from ...addon.host.sonograph.images import keep_painted_images
from .sonograph_export import SonographExport
from .sonograph_paint import SonographPaint
from .sonograph_preset import SonographPreset
from .sonograph_preview import SonographPreview
from .sonograph_reread import SonographReread
from .trajectory_add import TrajectoryAdd
from .trajectory_draw import TrajectoryDraw
from .trajectory_remove import TrajectoryRemove

CLASSES = (
    SonographExport,
    SonographPaint,
    SonographPreset,
    SonographPreview,
    SonographReread,
    TrajectoryAdd,
    TrajectoryDraw,
    TrajectoryRemove,
)


def register() -> None:
    bpy.app.handlers.save_pre.append(keep_painted_images)


def unregister() -> None:
    bpy.app.handlers.save_pre.remove(keep_painted_images)
