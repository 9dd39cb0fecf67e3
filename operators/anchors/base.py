"""What the operators on anchors and hits share."""

from typing import Any

import bpy
from bpy.props import EnumProperty, StringProperty

from ...addon.engine.errors import CuesmithError
from ...addon.host.hit_finding.adding import FOUND_KINDS
from ...addon.host.properties.anchor import CuesmithAnchor
from ..base import CueOperator, SceneOperator


class AnchorOperator(SceneOperator):
    """Works on the anchor at a data path of the scene. Subclasses write `run_on`."""

    anchor_path: StringProperty(description="The anchor's data path in the scene", options={"HIDDEN"})

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str | None:
        try:
            anchor = scene.path_resolve(self.anchor_path)
        except ValueError:
            anchor = None
        if not isinstance(anchor, CuesmithAnchor):
            raise CuesmithError(f"There is no anchor at '{self.anchor_path}'.")
        return self.run_on(scene, anchor)

    def run_on(self, scene: bpy.types.Scene, anchor: Any) -> str | None:
        raise NotImplementedError


class HitsOperator(CueOperator):
    """Adds hits to the active cue. Subclasses write `add_hits`, which returns how many it added."""

    bl_options = {"REGISTER", "UNDO"}

    kind: EnumProperty(
        name="Lands On",
        description="What the music does at the new hits",
        items=FOUND_KINDS,
    )

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> str | None:
        return added_text(self.add_hits(scene, cue))

    def add_hits(self, scene: bpy.types.Scene, cue: Any) -> int:
        raise NotImplementedError


def added_text(count: int) -> str:
    if not count:
        return "Found nothing inside the cue that is not a hit already"
    return "Added 1 hit" if count == 1 else f"Added {count} hits"
