"""Operators for sonographs."""

import bpy

from ...addon.host.sonograph.images import keep_painted_images
from .sonograph_export import CUESMITH_OT_sonograph_export
from .sonograph_paint import CUESMITH_OT_sonograph_paint
from .sonograph_preset import CUESMITH_OT_sonograph_preset
from .sonograph_preview import CUESMITH_OT_sonograph_preview
from .sonograph_reread import CUESMITH_OT_sonograph_reread
from .trajectory_add import CUESMITH_OT_trajectory_add
from .trajectory_draw import CUESMITH_OT_trajectory_draw
from .trajectory_remove import CUESMITH_OT_trajectory_remove

CLASSES = (
    CUESMITH_OT_sonograph_export,
    CUESMITH_OT_sonograph_paint,
    CUESMITH_OT_sonograph_preset,
    CUESMITH_OT_sonograph_preview,
    CUESMITH_OT_sonograph_reread,
    CUESMITH_OT_trajectory_add,
    CUESMITH_OT_trajectory_draw,
    CUESMITH_OT_trajectory_remove,
)


def register() -> None:
    bpy.app.handlers.save_pre.append(keep_painted_images)


def unregister() -> None:
    bpy.app.handlers.save_pre.remove(keep_painted_images)
