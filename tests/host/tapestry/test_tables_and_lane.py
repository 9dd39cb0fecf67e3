import pytest

from cuesmith.addon import api
from cuesmith.addon.engine.tapestry.tables import pitch_table
from cuesmith.addon.host.pixels import Rect
from cuesmith.addon.host.tapestry.lane import lay_out
from support.tapestry import burst, saved


@pytest.fixture
def line(scene, tmp_path):
    api.add_transient(scene, "step", saved(tmp_path / "step.wav", burst(0.25)), stretch=2)
    return api.add_timeline(scene, "line", [(0.4, "step"), (3, "step")])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text", ["0.25\r\n1.5 # später\r\n2\r\n", "0,25\n1,5\n2", "0.25,1.5,2\n", "1/4; 1,5; 2", "0.25, 3/2,\n2"]
)
def test_a_table_is_loaded_however_it_was_saved(blender, line, tmp_path, text, encoding):
    (tmp_path / "times.txt").write_bytes(text.encode(encoding))
    blender.ops.cuesmith.table_load(filepath=str(tmp_path / "times.txt"), table="TIME")
    assert line.time_table == "0.25 1.5 2"


def test_a_scala_scale_repeats_upwards_and_downwards(scene, line, tmp_path):
    (tmp_path / "triad.SCL").write_text("! triad\nA triad\n3\n400.0\n3/2\n2/1\n")
    table = pitch_table(api.load_table(scene, "line", "pitch", tmp_path / "triad.SCL").pitch_table)
    assert table[:5] == pytest.approx([0, 4, 7.01955, 12, 16])
    assert sorted(table)[:3] == pytest.approx([-48, -44, -40.98045])


@pytest.mark.parametrize(("text", "message"), [("# none", "no numbers"), ("1 soon", "t.txt.*'soon'")])
def test_a_bad_file_leaves_the_table(scene, line, tmp_path, text, message):
    line.time_table = "1 2"
    (tmp_path / "t.txt").write_text(text)
    with pytest.raises(api.CuesmithError, match=message):
        api.load_table(scene, line, "TIME", tmp_path / "t.txt")
    assert line.time_table == "1 2"


def test_the_lane_shows_members_when_and_as_long_as_they_play(line):
    line.time_table = "0.5 3"
    lane = lay_out(line, Rect(0, 0, 2000, 500), 1)
    first, second, in_library = lane.bars
    edges = [lane.seconds_at(x) for bar in (first, second) for x in (bar.rect.left, bar.rect.right)]
    assert edges == pytest.approx([0.5, 1, 3, 3.5], abs=0.005)
    assert lane.bar_at(lane.x_at(3.2), second.rect.bottom + 1).member_index == 1
    assert (in_library.template, in_library.member_index) == ("step", None)
