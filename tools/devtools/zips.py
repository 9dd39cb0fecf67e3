"""Builds the extension zips, and has Blender validate them."""

from __future__ import annotations

import json
import re
import subprocess
import zipfile
from collections.abc import Sequence
from pathlib import Path

from . import downloads
from .environments import ROOT, SOURCE, blender_python
from .system import SetupError
from .targets import Target

MAX_BYTES = 200_000_000
MANIFEST = "blender_manifest.toml"
_SHIPPED = [*SOURCE, "assets", "docs", "LICENSE", "README.md"]
_FONT_FOLDER = "assets/soundfonts/"
_COMPRESSED_ALREADY = (".whl", ".sf3", ".png")
_PRINT_BPY_FOLDER = (
    "import importlib.util; print(importlib.util.find_spec('bpy').submodule_search_locations[0])"
)


def source_files() -> dict[str, Path]:
    """What every zip holds of the checkout, by its name there. A developer's own fonts stay out."""
    paths = [path for top in _SHIPPED for path in (ROOT / top, *sorted((ROOT / top).rglob("*")))]
    named = {path.relative_to(ROOT).as_posix(): path for path in paths if path.is_file()}
    return {
        name: path
        for name, path in named.items()
        if not name.startswith(_FONT_FOLDER) and not re.search(r"/\.|/__pycache__/|~$|\.blend\d$", name)
    }


def version() -> str:
    return re.findall(r'^version = "(.+)"', (ROOT / MANIFEST).read_text(encoding="utf-8"), re.MULTILINE)[0]


def manifest_text(target: Target, wheel_names: Sequence[str], *, has_soundfont: bool) -> str:
    """The checkout's manifest, narrowed to the Blenders in which these wheels load."""
    settings = {
        "blender_version_min": target.first_blender,
        "blender_version_max": target.first_blender_refused,
        "platforms": [target.platform],
        "wheels": [f"./wheels/{name}" for name in wheel_names],
    }
    lines = "".join(f"{key} = {json.dumps(value, indent=2)}\n" for key, value in settings.items())
    text = re.sub(r"blender_version_min = .*\n", lines, (ROOT / MANIFEST).read_text(encoding="utf-8"))
    return re.sub(r"(\nlicense = \[.*)\]", r'\1, "SPDX:MIT"]', text) if has_soundfont else text


def write_zip(path: Path, manifest: str, files: dict[str, Path]) -> None:
    """Entries carry no date, so the same files give the same bytes."""
    with zipfile.ZipFile(path, "w") as archive:
        for name in (MANIFEST, *files):
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            if not name.endswith(_COMPRESSED_ALREADY):
                entry.compress_type = zipfile.ZIP_DEFLATED
            archive.writestr(entry, manifest if name == MANIFEST else files[name].read_bytes())


def validate(path: Path) -> None:
    """Run the script behind `blender --command extension validate`, which bpy brings too."""
    python = blender_python()
    bpy_folder = Path(subprocess.check_output([python, "-c", _PRINT_BPY_FOLDER], text=True).strip())
    scripts = next(bpy_folder.glob("*/scripts"))
    validator = scripts / "addons_core/bl_pkg/cli/blender_ext.py"
    tags = scripts / "modules/_bpy_internal/extensions/tags.py"
    command = [python, validator, "validate", "--valid-tags", tags, path]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise SetupError(f"Blender does not accept {path.name}:\n{done.stdout}{done.stderr}")


def build_zip(target: Target, folder: Path, *, has_soundfont: bool = True) -> Path:
    """Build one zip in `folder`. It gets its name only once it has passed the checks."""
    files = source_files()
    if has_soundfont:
        font, licence = downloads.soundfont()
        files |= {f"{_FONT_FOLDER}{font.name}": font, f"{_FONT_FOLDER}{font.stem}-LICENSE.txt": licence}
    wheels = {wheel.name: wheel for wheel in downloads.wheels(target)}
    files |= {f"wheels/{name}": wheel for name, wheel in wheels.items()}
    path = folder / f"cuesmith-{version()}-{target.name}{'' if has_soundfont else '-no-soundfont'}.zip"
    partial = path.with_name(f"partial-{path.name}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            write_zip(partial, manifest_text(target, list(wheels), has_soundfont=has_soundfont), files)
            size_bytes = partial.stat().st_size
            if size_bytes >= MAX_BYTES:
                raise SetupError(f"{path.name} has {size_bytes:,} bytes. The limit is {MAX_BYTES:,}.")
            validate(partial)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise SetupError(f"Cannot write {path}: {error}") from None
    print(f"{path}  {size_bytes / 1e6:.0f} MB, {len(wheels)} wheels, valid", flush=True)
    return path
