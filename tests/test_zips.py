"""The parts of the build that need no download. `tools/dev.py test --install` checks the zips themselves."""

import importlib
import sys
import tomllib
import zipfile

import pytest

from support.media import ROOT

WHEEL = "mido-1.3.3-py3-none-any.whl"


@pytest.fixture
def zips(monkeypatch, tmp_path):
    """devtools.zips, with small files in place of the downloads, and this Python's bpy as the validator."""
    monkeypatch.syspath_prepend(ROOT / "tools")
    zips = importlib.import_module("devtools.zips")
    wheel, font, licence = (tmp_path / name for name in (WHEEL, "Font.sf3", "copyright"))
    for path in (wheel, font, licence):
        path.write_text(f"the bytes of {path.name}")
    monkeypatch.setattr(zips.downloads, "wheels", lambda target: [wheel])
    monkeypatch.setattr(zips.downloads, "soundfont", lambda: (font, licence))
    monkeypatch.setattr(zips, "blender_python", lambda: sys.executable)
    return zips


@pytest.fixture
def target(zips):
    return zips.Target("windows-x64", "3.11", "4.2.0", "5.1.0")


def test_a_zip_holds_the_product_its_wheels_and_the_font(zips, target, tmp_path):
    archive = zipfile.ZipFile(zips.build_zip(target, tmp_path / "dist"))
    manifest = tomllib.loads(archive.read("blender_manifest.toml").decode())
    assert (manifest["blender_version_min"], manifest["blender_version_max"]) == ("4.2.0", "5.1.0")
    assert (manifest["platforms"], manifest["wheels"]) == (["windows-x64"], [f"./wheels/{WHEEL}"])
    assert manifest["license"] == ["SPDX:GPL-3.0-or-later", "SPDX:MIT"]
    assert archive.read(f"wheels/{WHEEL}") == (tmp_path / WHEEL).read_bytes()
    names = set(archive.namelist())
    assert {"__init__.py", "LICENSE", "addon/engine/child.py", "assets/rules/library.rules"} <= names
    assert {"assets/soundfonts/Font.sf3", "assets/soundfonts/Font-LICENSE.txt"} <= names
    assert not [
        name for name in names if name.startswith(("tests", "tools", "setup", ".")) or name.endswith(".pyc")
    ]


def test_the_font_and_its_licence_can_be_left_out(zips, target, tmp_path):
    archive = zipfile.ZipFile(zips.build_zip(target, tmp_path, has_soundfont=False))
    assert not [name for name in archive.namelist() if name.startswith("assets/soundfonts")]
    assert b"MIT" not in archive.read("blender_manifest.toml")


def test_a_zip_that_is_too_large_or_that_blender_refuses_is_not_kept(zips, target, tmp_path, monkeypatch):
    with pytest.raises(zips.SetupError, match="Blender does not accept"):
        zips.build_zip(target._replace(first_blender="four"), tmp_path / "dist")
    monkeypatch.setattr(zips, "MAX_BYTES", 1000)
    with pytest.raises(zips.SetupError, match="The limit is 1,000"):
        zips.build_zip(target, tmp_path / "dist")
    assert not list((tmp_path / "dist").iterdir())


def test_the_manifest_and_the_package_have_one_version(zips):
    assert zips.version() == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
