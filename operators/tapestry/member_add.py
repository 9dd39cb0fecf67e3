from typing import Any

import bpy
from bpy.props import StringProperty

from ...addon.host.items import remove_item
from ...addon.host.tapestry.library import add_member
from .base import TemplateOperator


class CUESMITH_OT_member_add(TemplateOperator):
    """Have the active template play this one"""

    bl_idname = "cuesmith.member_add"
    bl_label = "Add Member"

    template: StringProperty(name="Template", description="The template to play")

    def run_on(self, scene: bpy.types.Scene, group: Any) -> None:
        after_last = max((member.start_seconds + 1 for member in group.members), default=0.0)
        add_member(
            scene, group, self.template, **({"start_seconds": after_last} if group.kind == "TIMELINE" else {})
        )


class CUESMITH_OT_member_remove(TemplateOperator):
    """Take the active member out. Its template stays in the library"""

    bl_idname = "cuesmith.member_remove"
    bl_label = "Remove Member"

    def run_on(self, scene: bpy.types.Scene, group: Any) -> None:
        if 0 <= group.active_member_index < len(group.members):
            remove_item(group, "members", group.active_member_index, active_name="active_member_index")
