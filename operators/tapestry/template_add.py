import bpy
from bpy.props import EnumProperty

from ...addon.engine.errors import CuesmithError
from ...addon.host import compat
from ...addon.host.properties.templates import TEMPLATE_KINDS
from ...addon.host.tapestry.library import active_template, new_template
from ...addon.host.tapestry.recordings import add_background, add_transient
from ...addon.host.tapestry.scripts import new_script_text, starter_script
from ..base import SceneOperator

_FROM_STRIP = (
    ("TRANSIENT", "Transient from Strip", "The selected sound strip as it is, as one event", "IPO_BOUNCE", 1),
    ("BACKGROUND", "Background from Strip", "Ambience learned from the selected sound strip", "RNDCURVE", 2),
)
_LIVELY = {"pitch_spread_semitones": 1.0, "level_spread_db": 3.0, "pan_spread": 0.2}


class CUESMITH_OT_template_add(SceneOperator):
    """Add a template. A loop, a timeline, a bag or a script starts out playing the active one"""

    bl_idname = "cuesmith.template_add"
    bl_label = "Add Template"

    kind: EnumProperty(name="Kind", description="What to add", items=(*_FROM_STRIP, *TEMPLATE_KINDS[3:]))

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        active, kind = active_template(scene), self.kind.lower()
        members = [{"template": active.name}] if active else []
        if kind in ("transient", "background"):
            strips = [strip for strip in compat.selected_strips(scene) if strip.type == "SOUND"]
            if not strips:
                raise CuesmithError("Select a sound strip first.")
            for strip in strips:
                (add_transient if kind == "transient" else add_background)(scene, "", strip)
        elif kind == "script":
            source = starter_script(active.name if active else "")
            template = new_template(scene, "Script", kind)
            template.script = new_script_text(template.name, source, trusted=True)
        elif kind == "timeline":
            new_template(scene, "Timeline", kind, members)
        else:
            name = f"{active.name} loop" if active and kind == "loop" else kind.capitalize()
            new_template(scene, name, kind, members, **_LIVELY)
