from fractions import Fraction
from itertools import product

import pytest

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.timing.timecode import Timecode

NTSC = Fraction(30000, 1001)


@pytest.mark.parametrize(("labels", "dropped"), [(30, 2), (60, 4), (30, 0), (24, 0)])
def test_agrees_with_counting_labels_one_by_one(labels, dropped):
    timecode = Timecode(Fraction(labels * 1000, 1001), drop_frame=bool(dropped))
    counted = (
        (0, minute, second, frame)
        for minute, second, frame in product(range(12), range(60), range(labels))
        if second or frame >= dropped or minute % 10 == 0
    )
    for frames, fields in enumerate(counted):
        assert timecode.fields(frames) == fields
        if fields[2] in (0, 59):
            assert timecode.to_frames(timecode.to_text(frames)) == frames


def test_an_hour_of_drop_frame_and_the_wrap_at_midnight():
    timecode = Timecode(NTSC, drop_frame=True)
    assert [timecode.to_text(frames) for frames in (107_892, -1, 2_589_408)] == [
        "01:00:00;00",
        "23:59:59;29",
        "00:00:00;00",
    ]


@pytest.mark.parametrize("text", ["01:00:00:00", " 1.00.00.00 ", "01;00;00;00", "０１：００：００：００"])
def test_timecode_as_people_type_it(text):
    assert Timecode(Fraction(25)).to_frames(text) == 90_000


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "not a timecode"), ("1:00", "not a timecode"), ("00:00:00:30", "range"), ("00:01:00;01", "skips")],
)
def test_a_wrong_timecode_is_refused(text, cause):
    with pytest.raises(CuesmithError, match=cause):
        Timecode(NTSC, drop_frame=True).to_frames(text)


def test_other_rates_have_no_drop_frame():
    with pytest.raises(CuesmithError, match=r"not at 23\.976 fps"):
        Timecode(Fraction(24000, 1001), drop_frame=True)
