"""The rules of the architecture, and of Blender's extensions, held against the source."""

import ast
import importlib.util

import pytest

from support.media import ROOT

SOURCES = [path for top in ("addon", "operators", "panels") for path in sorted((ROOT / top).rglob("*.py"))]
BLENDER_MODULES = {"bpy", "bpy_extras", "aud", "gpu", "gpu_extras", "blf", "mathutils", "imbuf"}
MAY_IMPORT = {
    "engine": {"engine"},
    "host": {"host", "engine"},
    "api": {"api", "host", "engine"},
    "demo": {"demo", "api", "host", "engine"},
    "cli": {"cli", "demo", "api", "host", "engine"},
    "operators": {"operators", "host", "engine"},
    "panels": {"panels", "host", "engine"},
}


def layer_of(module):
    return [part for part in [*module.split(".")[1:], ""] if part != "addon"][0]  # noqa: RUF015


def imports():
    """(file, its layer, the module that it imports, whether by a relative name)."""
    for path in SOURCES:
        package = ".".join(("cuesmith", *path.parent.relative_to(ROOT).parts))
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                level = getattr(node, "level", 0)
                base = importlib.util.resolve_name("." * level + (getattr(node, "module", "") or ""), package)
                for alias in node.names:
                    module = f"{base}.{alias.name}".lstrip(".")
                    yield str(path.relative_to(ROOT)), layer_of(package), module, bool(level)


@pytest.fixture(scope="module")
def found():
    return list(imports())


def test_the_engine_never_imports_blender(found):
    assert [
        (file, module)
        for file, layer, module, _ in found
        if layer == "engine" and module.split(".")[0] in BLENDER_MODULES
    ] == []


def test_imports_are_relative_and_point_one_way(found):
    own = [row for row in found if row[2].startswith("cuesmith.")]
    assert len(own) > len(SOURCES)
    assert [
        (file, module)
        for file, layer, module, is_relative in own
        if not is_relative or layer_of(module) not in MAY_IMPORT[layer]
    ] == []


def test_nothing_uses_threads(found):
    assert [
        file for file, _, module, _ in found if module.split(".")[0] in ("threading", "concurrent", "_thread")
    ] == []
