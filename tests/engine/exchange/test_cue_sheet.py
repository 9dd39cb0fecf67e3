import csv
import re
from fractions import Fraction as F

import pytest

from cuesmith.addon.engine.exchange.cue_sheet import SheetCue, write_cue_sheet
from cuesmith.addon.engine.score.model import Metre, Piece, Score, even_bars
from cuesmith.addon.engine.timing.tempo import TempoCurve
from cuesmith.addon.engine.timing.timecode import Timecode

PAL = Timecode(F(25))


def sheet(folder, cues, timecode=PAL, delimiter=","):
    write_cue_sheet(folder / "cues.csv", cues, timecode, zero_frame=0, delimiter=delimiter)
    with (folder / "cues.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def test_cues_in_picture_order_and_hits_with_their_bars(tmp_path):
    piece = Piece(Score(F(6), (), even_bars(F(6), Metre(6, 8))), TempoCurve.constant(60.0000001))
    hits = (("door", F(175)), ("shot", F(200)), ("end", F(250)), ("cut away", F(300)))
    cues = [
        SheetCue("Lost", "Score", problem="No marker."),
        SheetCue("Chase", "Score", "a*", (F(100), F(250)), hits, piece),
        SheetCue("Wind, é", "Tapestry", "", (F(-25), F(30))),
    ]
    columns = ("Number", "Cue", "Hit", "Timecode In", "Duration", "Seconds", "Bar", "Beat", "Problem")
    assert [tuple(row[column] for column in columns) for row in sheet(tmp_path, cues)] == [
        ("1", "Wind, é", "", "23:59:59:00", "00:00:02:05", "2.2", "", "", ""),
        ("2", "Chase", "", "00:00:04:00", "00:00:06:00", "6", "1", "1", ""),
        ("2", "Chase", "door", "00:00:07:00", "", "3", "2", "1", ""),
        ("2", "Chase", "shot", "00:00:08:00", "", "4", "2", "3", ""),
        ("2", "Chase", "end", "00:00:10:00", "", "6", "3", "1", ""),
        ("2", "Chase", "cut away", "00:00:12:00", "", "8", "", "", "Outside the cue."),
        ("3", "Lost", "", "", "", "", "", "", "No marker."),
    ]


def test_drop_frame_with_semicolons_and_decimal_commas(tmp_path):
    cue = SheetCue("Chase", "Score", "", (F(1800), F(17982)))
    (row,) = sheet(tmp_path, [cue], Timecode(F(30000, 1001), drop_frame=True), ";")
    assert (row["Timecode In"], row["Timecode Out"]) == ("00:01:00;02", "00:10:00;00")
    assert (row["Seconds"], row["Timecode Format"]) == ("539,939", "29.97 fps DF")


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize(
    "name",
    ["=1+1", "+1", "-1+1", "@door a*", " =1", "\t=1", "\r=1", "＝1", "\u200b=1", "a;=1", 'a,"=1', "a\n=1"],
)
def test_no_name_becomes_a_formula_however_the_file_is_split(tmp_path, name, delimiter):
    cue = SheetCue(name, "Score", name, (F(0), F(9)), ((name, F(1)),), problem=name)
    rows = sheet(tmp_path, [cue], delimiter=delimiter)
    assert rows[1]["Hit"].replace("'", "").split() == name.split()
    for cell in re.split(r"[,;\t\r\n]", (tmp_path / "cues.csv").read_text("utf-8-sig")):
        assert not cell.lstrip(' "\u200b').startswith(tuple("=+-@＝"))
