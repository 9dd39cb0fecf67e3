"""The installed extension, handled through Blender's own operators."""

import importlib
import os
import zipfile
from pathlib import Path

import bpy

ZIP = Path(os.environ["CUESMITH_ZIP"])
MODULE = "bl_ext.user_default.cuesmith"


def part(name):
    return importlib.import_module(f"{MODULE}.{name}")


def folder():
    return Path(bpy.utils.user_resource("EXTENSIONS")) / "user_default" / "cuesmith"


def install(path=ZIP):
    bpy.ops.extensions.package_install_files(filepath=str(path), repo="user_default", enable_on_install=True)


def is_enabled():
    return MODULE in bpy.context.preferences.addons and hasattr(bpy.types.Scene, "cuesmith")


def next_release():
    """The same zip with a higher version, and a mark in its code that shows whether that was loaded."""
    path = ZIP.with_name("next-release.zip")
    with zipfile.ZipFile(ZIP) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name == "blender_manifest.toml":
                content = content.replace(b'\nversion = "', b'\nversion = "9')
            elif name == "addon/host/pipeline.py":
                content += b"IS_NEXT_RELEASE = True\n"
            new.writestr(name, content)
    return path


def added_files():
    """What the extension's folder holds that the zip did not, apart from Python's compiled files."""
    found = {path.relative_to(folder()).as_posix() for path in folder().rglob("*") if path.is_file()}
    return {name for name in found - set(zipfile.ZipFile(ZIP).namelist()) if "__pycache__" not in name}


def policy_warnings():
    """What the Preferences would show under the extension."""
    import addon_utils

    addon_utils._extensions_warnings_get._is_first = True
    return addon_utils._extensions_warnings_get().get(MODULE, [])
