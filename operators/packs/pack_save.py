from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty

from ...addon.host import compat
from ...addon.host.cues import active_cue
from ..base import CueOperator


class CUESMITH_OT_pack_save(CueOperator):
    """Save the active cue's motifs, tempo and balance as a pack of your own, to score other cuts with"""

    bl_idname = "cuesmith.pack_save"
    bl_label = "Save Cue as Pack"
    sources = ("SCORE",)

    name: StringProperty(name="Name", description="What the list of packs calls it", options={"SKIP_SAVE"})
    about: StringProperty(
        name="About", description="A sentence on its sound and its use", options={"SKIP_SAVE"}
    )
    author: StringProperty(name="Author", description="Who wrote the music")
    licence: StringProperty(name="Licence", description="The terms on which you share it, such as CC0-1.0")
    replace: BoolProperty(
        name="Replace", description="Replace your pack of the same name", options={"SKIP_SAVE"}
    )

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        if not self.name and (cue := active_cue(compat.sequencer_scene(context))):
            self.name = f"My {cue.name}"
        return context.window_manager.invoke_props_dialog(self, confirm_text="Save")

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> str:
        from ...addon.host.packs.saving import save_pack

        path = save_pack(
            scene,
            cue,
            self.name,
            about=self.about,
            author=self.author,
            licence=self.licence,
            replace=self.replace,
        )
        scene.cuesmith.scoring.pack = self.name
        return f"Wrote {path}"
