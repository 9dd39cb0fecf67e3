from typing import Any

import bpy
from bpy.props import EnumProperty, StringProperty
from bpy_extras.io_utils import ExportHelper

from ...addon.host.sonograph.export import export_sonograph_image
from ..base import CueOperator


class CUESMITH_OT_sonograph_export(CueOperator, ExportHelper):
    """Save the filtered image that sounds, with a pixel for each row, to edit or to use as a mask"""

    bl_idname = "cuesmith.sonograph_export"
    bl_label = "Export Image"
    sources = ("SONOGRAPH",)
    bl_options: set[str] = set()
    filename_ext = ".png"
    check_extension = None

    filter_glob: StringProperty(default="*.png;*.bmp;*.tif;*.tiff;*.exr", options={"HIDDEN"})
    depth: EnumProperty(
        name="Depth",
        description="How finely the levels are stored",
        items=(
            ("16", "16-bit Grey", "For PNG and TIFF"),
            ("8", "8-bit Grey", "For any program, with fewer levels"),
            ("PACKED", "Packed Grey", "16-bit grey in an 8-bit colour file that still looks grey"),
            ("FLOAT", "Float", "For OpenEXR and TIFF"),
        ),
    )

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        export_sonograph_image(scene, cue, self.filepath, depth=self.depth)
