from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import CuesmithError, LimitError, TextError
from cuesmith.addon.engine.sonograph.lists import parse_numbers
from cuesmith.addon.engine.sonograph.scala import parse_scala, read_scala
from cuesmith.addon.engine.sonograph.scales import build_scale
from cuesmith.addon.engine.sonograph.settings import ScaleSettings, read_settings
from support.media import shared_media

JUST = "! just.scl\nTierce à la 5/4\n 3\n!\n 5/4\n 701.955 a fifth\n 2\n"


def test_the_default_is_the_papers_formula():
    expected = [440 / 64 * 2 ** ((i - 1) // 32 / 12) * (1 + (i - 1) % 32) for i in range(1, 2337)]
    assert build_scale(ScaleSettings()).hz == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"kind": "linear", "bottom_hz": 100, "top_hz": 400, "rows": 4}, [100, 200, 300, 400]),
        ({"kind": "logarithmic", "bottom_hz": 100, "top_hz": 800, "rows": 4}, [100, 200, 400, 800]),
        ({"kind": "list", "frequencies": "A4; 27,5 Hz 3/2"}, [440, 27.5, 1.5]),
        (
            {"kind": "microtonal", "base_hz": 100, "steps_per_octave": 2, "octaves": 1, "partials": "1 2.7"},
            [100, 270, 141.42136, 381.83766, 200, 540],
        ),
    ],
)
def test_other_scales(values, expected):
    assert build_scale(ScaleSettings(**values)).hz == pytest.approx(expected)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_scala_file_however_it_is_saved(tmp_path, encoding):
    path = tmp_path / "just.scl"
    path.write_bytes(JUST.replace("\n", "\r\n").encode(encoding))
    scale = ScaleSettings("scala", base_hz=100, octaves=1.5, harmonics=1, file={"_path": str(path)})
    assert build_scale(scale).hz == pytest.approx([100, 125, 150, 200, 250])


@pytest.mark.parametrize(
    ("name", "count", "period_cents"),
    [("marvel12", 12, 1200), ("carlos-alpha", 1, 78), ("31edo_dos_lineends", 31, 1200), ("6-exact", 6, 1200)],
)
def test_real_scala_files(name, count, period_cents):
    ratios = read_scala(shared_media(f"tunings/{name}.scl"))
    assert (len(ratios), 1200 * np.log2(ratios[-1])) == pytest.approx((count, period_cents))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (JUST.replace("5/4\n 7", "5/0\n 7"), "line 5.*'5/0' is not a pitch"),
        (JUST.replace(" 3\n", " 9\n"), "promises 9 notes but lists 3"),
        ("x\n1\n1/2\n", "must lie above 1/1"),
    ],
)
def test_mistakes_in_a_scala_file_are_placed(text, message):
    with pytest.raises(TextError, match=message):
        parse_scala(text)


@given(st.text("0123456789./,;-+ \n!eA#hz", max_size=24))
def test_any_text_gives_finite_numbers_or_a_clear_error(text):
    with suppress(CuesmithError):
        assert np.isfinite(parse_scala("name\n1\n" + text)).all()
    with suppress(CuesmithError):
        assert min(parse_numbers(text, "List", positive=True, pitch_names=True)) > 0


def test_limits_and_names():
    with pytest.raises(LimitError, match="16,384"):
        build_scale(ScaleSettings(octaves=16, harmonics=256))
    with pytest.raises(CuesmithError, match="Did you mean 'gamma'"):
        read_settings({"gama": 2})
    with pytest.raises(CuesmithError, match="'harmonics' is a whole number from 1 to 256"):
        read_settings({"scale": {"harmonics": 0}})
