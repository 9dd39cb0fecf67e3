"""A project of each released format opens whole and renders. The fixtures are never rewritten.

format-1.blend holds `support.project.fill_project`, rendered and saved by Blender 4.5. format-1.json.gz holds
`stored_values` of its scene at that moment, defaults included, as Blender does not save those.
"""

import gzip
import json
import shutil

import bpy
import pytest
import soundfile

from cuesmith.addon import api
from cuesmith.addon.host import compat
from support.examples import write_example_media
from support.media import ROOT
from support.project import stored_values

FIXTURES = ROOT / "tests" / "fixtures"


@pytest.fixture
def opened(scene, tmp_path):
    write_example_media(tmp_path)
    bpy.ops.wm.open_mainfile(filepath=shutil.copy(FIXTURES / "format-1.blend", tmp_path))
    return bpy.context.scene


def differences(then, now, path="cuesmith"):
    """Properties that were added since do not count."""
    if isinstance(then, dict):
        return [each for name in then for each in differences(then[name], now.get(name), f"{path}.{name}")]
    if isinstance(then, list) and len(then) == len(now):
        pairs = enumerate(zip(then, now, strict=True))
        return [each for index, pair in pairs for each in differences(*pair, f"{path}[{index}]")]
    return [] if then == now else [(path, then, now)]


def test_format_1_opens_whole(opened):
    then = json.loads(gzip.decompress((FIXTURES / "format-1.json.gz").read_bytes()))
    assert len(then["cues"]) == 7
    assert differences(then, stored_values(opened.cuesmith)) == []


def test_format_1_renders_onto_its_strips(opened):
    strips = compat.all_strips(opened).keys()
    assert api.render(opened) == opened.cuesmith.cues.keys()
    assert compat.all_strips(opened).keys() == strips
    assert api.cue_fit(opened, "Score").counts == (1, 2, 3)
    assert api.cue_status(opened, "Score").picture.hits == {"door": 49, "floor": 73, "sting": 100}
    for cue in opened.cuesmith.cues:
        samples, _ = soundfile.read(bpy.path.abspath(api.cue_strips(opened, cue)[0].sound.filepath))
        assert abs(samples).max() > 0.01, cue.name
