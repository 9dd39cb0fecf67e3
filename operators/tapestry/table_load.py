from typing import Any

import bpy
from bpy.props import EnumProperty, StringProperty

from ...addon.host.tapestry.library import load_table
from .base import FileChooser, TemplateOperator

_TABLES = (
    ("PITCH", "Pitch Table", "Semitones or ratios in a text file, or a Scala scale"),
    ("TIME", "Time Table", "Seconds in a text file, such as the onsets.txt of a separation"),
)


class CUESMITH_OT_table_load(FileChooser, TemplateOperator):
    """Fill the table from a text file of numbers. Pitches can also come from a Scala scale"""

    bl_idname = "cuesmith.table_load"
    bl_label = "Load Table"

    filepath: StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})
    table: EnumProperty(name="Table", description="Which table to fill", items=_TABLES, options={"HIDDEN"})

    def run_on(self, scene: bpy.types.Scene, template: Any) -> None:
        load_table(scene, template, self.table, self.filepath)
