"""The pointer over the timeline's editors, and the keys of them all. It is registered after the others."""

from contextlib import suppress

import bpy

from ...addon.host.editors import memory
from . import keymap
from .base import DragOperator
from .cue_pick import CUESMITH_OT_cue_pick
from .pointer_track import CUESMITH_OT_pointer_track

CLASSES = (CUESMITH_OT_cue_pick, CUESMITH_OT_pointer_track)


def register() -> None:
    memory.register()
    keymap.register()


def unregister() -> None:
    # Blender drops the modal operators of a class that goes, without cancelling them.
    for operator in list(DragOperator.running):
        with suppress(ReferenceError):
            operator.cancel(bpy.context)
    keymap.unregister()
    memory.unregister()
