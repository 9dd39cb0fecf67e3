"""Enabling is light, and disabling leaves nothing behind."""

import json
import subprocess
import sys

import pytest

from support.media import ROOT

_ENABLE_TWICE = """
import builtins, gc, json, sys
import bpy, cuesmith
from support.footprint import HEAVY_PACKAGES, end_old_bpy, footprint
heavy, plain_import = [], builtins.__import__
def watched_import(name, globals=None, *rest, **keywords):
    # bpy has loaded numpy already, so sys.modules would not tell.
    if name.partition(".")[0] in HEAVY_PACKAGES and globals:
        heavy.append(f"{globals['__name__']} imports {name}")
    return plain_import(name, globals, *rest, **keywords)
builtins.__import__ = watched_import
cuesmith.register()
builtins.__import__ = plain_import
found = {"heavy": heavy, "first": footprint(), "collects": gc.isenabled()}
cuesmith.unregister()
found["disabled"] = footprint()
cuesmith.register()
cuesmith.register()
print("FOUND", json.dumps(found | {"second": footprint()}), flush=True)
end_old_bpy()
"""


@pytest.fixture(scope="module")
def found():
    """From a new process, as this one has imported everything. It must also end, and with status 0."""
    command = [sys.executable, "-c", _ENABLE_TWICE]
    printed = subprocess.check_output(command, cwd=ROOT / "tests", text=True, timeout=120)
    return json.loads(printed.partition("FOUND")[2].splitlines()[0])


def test_enabling_imports_no_heavy_package(found):
    assert found["heavy"] == []


def test_enabling_leaves_the_garbage_collector_on(found):
    assert found["collects"]


def test_disabling_takes_out_all_that_enabling_added(found):
    assert {"Scene.cuesmith", "operator cues_update", "save_pre: _before_save"} <= set(found["first"])
    assert found["disabled"] == []


def test_enabling_again_adds_everything_once(found):
    assert found["second"] == found["first"]
