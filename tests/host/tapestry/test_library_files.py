import json
import zipfile
from contextlib import suppress

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from cuesmith.addon import api
from cuesmith.addon.engine.tapestry.library_file import read_library
from cuesmith.addon.host.sounds import absolute_path
from support.media import ROOT
from support.tapestry import RATE, level_db, onsets_after_silence, peak_hz

FORMAT_1 = ROOT / "tests" / "fixtures" / "format-1.tapestry"
"""Never write this again: it stands for the libraries that people have saved."""
NAMES = ["bell", "knock", "room", "knocks", "bag", "score", "Szene ♯1"]


def entries(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def index_of(path):
    return json.loads(entries(path)["library.json"])


def rewritten(path, changes):
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in (entries(FORMAT_1) | changes).items():
            archive.writestr(name, data)
    return path


def with_value(path, template, key, value):
    index = index_of(FORMAT_1)
    (index if template is None else index["templates"][template])[key] = value
    return rewritten(path, {"library.json": json.dumps(index)})


def test_a_library_of_format_1_opens_whole_and_renders(scene, tmp_path):
    assert api.import_templates(scene, FORMAT_1) == NAMES
    again = api.export_templates(scene, tmp_path / "again")
    for stored, kept in zip(index_of(FORMAT_1)["templates"], index_of(again)["templates"], strict=True):
        assert stored.items() <= kept.items()
    cue = api.add_tapestry_cue(scene, "All", NAMES[-1], start=1, end=97)
    with pytest.raises(api.CuesmithError, match="Allow Scripts"):
        api.render(scene)
    api.allow_scripts(scene)
    api.render(scene)
    sound = soundfile.read(absolute_path(cue.render.sound.filepath))[0]
    knocks = onsets_after_silence(sound[:RATE], threshold=0.08, gap_seconds=0.1)
    assert knocks == pytest.approx([0, 0.25, 0.5, 0.75], abs=0.002)
    assert level_db(sound[RATE : RATE * 6 // 5]) == pytest.approx(-40, abs=1)
    assert peak_hz(sound[RATE * 5 // 4 : RATE * 3 // 2]) == pytest.approx(880, abs=2)
    assert np.abs(sound[2 * RATE : 3 * RATE]).max() > 0.1


def test_a_second_import_keeps_to_its_own_templates(scene):
    api.import_templates(scene, FORMAT_1)
    assert api.import_templates(scene, FORMAT_1) == [f"{name} 2" for name in NAMES]
    assert api.find_template(scene, "knocks 2").members[0].template == "knock 2"
    assert '"bell 2"' in api.find_template(scene, "score 2").script.as_string()


def test_an_export_takes_along_what_a_template_plays(blender, scene, tmp_path):
    blender.ops.cuesmith.templates_import(filepath=str(FORMAT_1))
    scene.cuesmith.templates.active_index = NAMES.index("score")
    blender.ops.cuesmith.templates_export(filepath=str(tmp_path / "=é 1.tapestry"), only_active=True)
    assert [spec["name"] for spec in index_of(tmp_path / "=é 1.tapestry")["templates"]] == ["bell", "score"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_index_saved_by_a_text_editor_reads_the_same(scene, tmp_path, encoding):
    text = entries(FORMAT_1)["library.json"].decode().replace("\n", "\r\n")
    assert (
        api.import_templates(scene, rewritten(tmp_path / "x", {"library.json": text.encode(encoding)}))
        == NAMES
    )


@pytest.mark.parametrize(
    ("template", "key", "value", "message"),
    [
        (None, "format", 2, "newer Cuesmith"),
        (6, "members", [{"template": "gone"}], "plays 'gone'"),
        (3, "density", 1e9, "template 'knocks': density must be"),
        (0, "sound", "sounds/2.wav", "no sinusoidal tracks"),
        (1, "sound", "../../x.wav", "not in the file"),
        (1, "name", "bell", "a name of its own"),
        (5, "_is_allowed", True, "no setting '_is_allowed'"),
        (5, "script", "\ud800", "must be text"),
    ],
)
def test_a_bad_library_adds_nothing(scene, tmp_path, template, key, value, message):
    with pytest.raises(api.CuesmithError, match=message):
        api.import_templates(scene, with_value(tmp_path / "bad.tapestry", template, key, value))
    assert not api.template_names(scene)


def test_truncated_and_endless_files_are_refused(scene, tmp_path):
    (tmp_path / "cut").write_bytes(FORMAT_1.read_bytes()[:9000])
    for path in (tmp_path / "cut", rewritten(tmp_path / "deep", {"library.json": "[" * 100_000})):
        with pytest.raises(api.FileError, match="Cannot read"):
            api.import_templates(scene, path)


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from([*NAMES, "loop", "1/0", ""]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["template", "x"]), inner),
    max_leaves=3,
)
KEYS = ["name", "kind", "sound", "members", "script", "stretch", "distribution", "pitch_table"]


@given(st.integers(0, 6), st.sampled_from(KEYS), JSON, st.integers(0, 700), st.binary(min_size=1, max_size=4))
def test_damage_gives_a_message_or_whole_templates(tmp_path, template, key, value, from_end, junk):
    sound = bytearray(entries(FORMAT_1)["sounds/1.wav"])
    sound[-from_end - len(junk) : len(sound) - from_end] = junk
    for path in (
        with_value(tmp_path / "a", template, key, value),
        rewritten(tmp_path / "b", {"sounds/1.wav": sound}),
    ):
        with suppress(api.CuesmithError):
            assert len(read_library(path, tmp_path)) == len(NAMES)
