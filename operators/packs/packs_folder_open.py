import bpy

from ...addon.engine.errors import FileError
from ..base import SceneOperator


class CUESMITH_OT_packs_folder_open(SceneOperator):
    """Open the folder of your own packs, to share, edit or remove them"""

    bl_idname = "cuesmith.packs_folder_open"
    bl_label = "Open My Packs Folder"
    bl_options: set[str] = set()

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        from ...addon.host.packs.library import user_folder

        folder = user_folder()
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise FileError(f"Cannot make '{folder}': {error.strerror}.") from None
        bpy.ops.wm.path_open(filepath=str(folder))
