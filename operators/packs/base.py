"""What the operators that name a pack share."""

from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError


def chosen_key(scene: bpy.types.Scene) -> str | None:
    key = scene.cuesmith.scoring.key
    return None if key == "OWN" else key


class PackTooltip:
    """For an operator with a `pack` property: its tooltip tells of that pack."""

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        from ...addon.host.packs.library import find_entry

        try:
            entry = find_entry(properties.pack) if properties.pack else None
        except CuesmithError as error:
            return str(error)
        return (entry.problem or entry.header.about).rstrip(".") if entry else ""
