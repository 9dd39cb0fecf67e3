from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty

from ...addon.engine.errors import CuesmithError
from ...addon.engine.suggest import did_you_mean
from ...addon.host import compat
from ...addon.host.hit_finding.selection import selected_channels
from .base import HitsOperator


def _channel_names(self: Any, context: bpy.types.Context, typed: str) -> list[str]:
    return list(selected_channels(compat.sequencer_scene(context)))


class CUESMITH_OT_hits_from_motion(HitsOperator):
    """Add hits where the selected objects or bones land, such as a ball or feet, or where a curve peaks"""

    bl_idname = "cuesmith.hits_from_motion"
    bl_label = "Hits from Motion"

    find: EnumProperty(
        name="Find",
        description="Which moments of the curve become hits",
        items=(
            ("CONTACTS", "Contacts", "Where a fall ends, in a bounce or a rest"),
            ("PEAKS", "Peaks", "Where a rise turns into a fall"),
        ),
    )
    channel: StringProperty(
        name="Curve",
        description="The curve to look at. Empty takes the Z location of every selected object or bone",
        search=_channel_names,
        options={"SKIP_SAVE"},
    )
    min_percent: FloatProperty(
        name="Smallest Move",
        description="Pass over movements smaller than this share of the curve's range",
        default=5,
        min=0,
        max=100,
        subtype="PERCENTAGE",
    )
    flip: BoolProperty(name="Upside Down", description="Find dips, or contacts with a ceiling or a wall")

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        return context.window_manager.invoke_props_dialog(self)

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        layout.use_property_split, layout.use_property_decorate = True, False
        layout.row().prop(self, "find", expand=True)
        layout.prop(self, "channel", placeholder="Z location")
        for name in ("min_percent", "flip", "kind"):
            layout.prop(self, name)

    def add_hits(self, scene: bpy.types.Scene, cue: Any) -> int:
        from ...addon.host.hit_finding.motion import hits_from_turns

        turn = "contact" if self.find == "CONTACTS" else "peak"
        options = {"min_share": self.min_percent / 100, "flip": self.flip, "kind": self.kind}
        return len(hits_from_turns(scene, cue, turn, self._channels(scene), **options))

    def _channels(self, scene: bpy.types.Scene) -> list[tuple[bpy.types.ID, str, int]]:
        channels = selected_channels(scene)
        if not channels:
            raise CuesmithError("Select an object or bone that has keyframes. Bake a simulation first.")
        if self.channel in channels:
            return [channels[self.channel]]
        if self.channel:
            raise CuesmithError(
                f"The selection has no curve '{self.channel}'.{did_you_mean(self.channel, channels)}"
            )
        heights = [channel for name, channel in channels.items() if name.endswith(" location Z")]
        if not heights and len(channels) > 1:
            raise CuesmithError("Nothing selected has keyframes on its Z location. Choose a curve.")
        return heights or list(channels.values())
