"""Lists the packages, because setuptools cannot discover a package that is the project's root folder."""

from pathlib import Path

from setuptools import setup

ROOT = Path(__file__).parent
FOLDERS = [
    path.parent for top in ("addon", "operators", "panels") for path in (ROOT / top).rglob("__init__.py")
]

setup(
    packages=["cuesmith", *(".".join(("cuesmith", *folder.relative_to(ROOT).parts)) for folder in FOLDERS)],
    package_data={"cuesmith": ["assets/**/*", "blender_manifest.toml"]},
)
