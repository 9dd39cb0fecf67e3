import pytest
from hypothesis import HealthCheck, settings

import cuesmith

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def blender():
    """bpy, with Cuesmith registered."""
    import bpy

    cuesmith.register()
    yield bpy
    cuesmith.unregister()


@pytest.fixture
def scene(blender):
    """The empty scene of a new, unsaved file: 24 fps, 48 kHz, with a sequence editor."""
    blender.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene = blender.context.scene
    scene.sequence_editor_create()
    if hasattr(blender.context.workspace, "sequencer_scene"):
        blender.context.workspace.sequencer_scene = scene
    return scene
