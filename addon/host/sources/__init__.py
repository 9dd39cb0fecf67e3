"""The Blender side of each kind of cue. The module that is named after the kind has:

describe(scene, cue, timing)   job["source"]. Cheap, as every staleness check calls it; writes nothing
set_up(scene, cue)             optional: fills in a cue that was just added from the sidebar
prepare(scene, cue, job)       optional: what a render needs besides, under keys that start with "_"
record(cue, job)               optional: stores what was rendered, and returns what changed, in words
"""

import importlib
from functools import cache
from types import ModuleType


@cache
def source_module(kind: str) -> ModuleType:
    return importlib.import_module(f".{kind}", __name__)
