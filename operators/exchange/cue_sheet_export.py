import bpy
from bpy.props import EnumProperty, StringProperty
from bpy_extras.io_utils import ExportHelper

from ...addon.host.compat import path_property_options
from ..base import CueOperator

_DELIMITERS = {"COMMA": ",", "SEMICOLON": ";", "TAB": "\t"}


class CUESMITH_OT_cue_sheet_export(CueOperator, ExportHelper):
    """Write every cue and hit, with its timecode, bar and tempo, as a table for spreadsheets"""

    bl_idname = "cuesmith.cue_sheet_export"
    bl_label = "Export Cue Sheet"
    bl_options: set[str] = set()

    filename_ext = ".csv"
    filepath: StringProperty(subtype="FILE_PATH", options=path_property_options())
    filter_glob: StringProperty(default="*.csv", options={"HIDDEN"})
    delimiter: EnumProperty(
        name="Delimiter",
        description="What stands between the columns",
        items=(
            ("COMMA", "Comma", "With decimal points"),
            ("SEMICOLON", "Semicolon", "With decimal commas, as spreadsheets expect in much of Europe"),
            ("TAB", "Tab", "With decimal points"),
        ),
    )

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        from ...addon.host.exchange.cue_sheet import export_cue_sheet

        return f"Wrote {export_cue_sheet(scene, self.filepath, delimiter=_DELIMITERS[self.delimiter])}"
