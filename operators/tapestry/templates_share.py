from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty

from ...addon.host.tapestry.sharing import LIBRARY_SUFFIX, export_templates, import_templates
from ..base import SceneOperator
from .base import FileChooser, TemplateOperator


class CUESMITH_OT_templates_import(FileChooser, SceneOperator):
    """Add the templates of a library file"""

    bl_idname = "cuesmith.templates_import"
    bl_label = "Import Templates"

    filepath: StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})
    filter_glob: StringProperty(default=f"*{LIBRARY_SUFFIX}", options={"HIDDEN"})

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return f"Templates added: {len(import_templates(scene, self.filepath))}"


class CUESMITH_OT_templates_export(FileChooser, TemplateOperator):
    """Write templates, with their sounds, to a library file that other projects can import"""

    bl_idname = "cuesmith.templates_export"
    bl_label = "Export Templates"
    bl_options: set[str] = set()

    filepath: StringProperty(subtype="FILE_PATH", default=f"templates{LIBRARY_SUFFIX}")
    filter_glob: StringProperty(default=f"*{LIBRARY_SUFFIX}", options={"HIDDEN"})
    check_existing: BoolProperty(default=True, options={"HIDDEN"})
    only_active: BoolProperty(
        name="Only Active", description="Only the active template and those that it plays"
    )

    def check(self, context: bpy.types.Context) -> bool:
        """Adds the suffix as the name is typed, so that the browser warns of the right file."""
        lacks_suffix = bool(Path(self.filepath).name) and not self.filepath.endswith(
            (LIBRARY_SUFFIX, "/", "\\")
        )
        if lacks_suffix:
            self.filepath = bpy.path.ensure_ext(self.filepath, LIBRARY_SUFFIX)
        return lacks_suffix

    def run_on(self, scene: bpy.types.Scene, template: Any) -> str:
        return f"Wrote {export_templates(scene, self.filepath, [template] if self.only_active else None)}"
