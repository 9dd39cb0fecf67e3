"""A cue sheet as CSV: a row for each cue and each hit, in the order of the picture."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from ..errors import CuesmithError
from ..files import write_text
from ..score.model import Piece
from ..timing.timecode import Timecode
from .bars import WrittenBar, bar_index_at, written_bars

COLUMNS = (
    *("Number", "Cue", "Hit", "Timecode In", "Timecode Out", "Duration", "Seconds", "Frame In", "Frame Out"),
    *("Bar", "Beat", "Tempo", "Metre", "Source", "Material", "Timecode Format", "Problem"),
)
DELIMITERS = (",", ";", "\t")
_FORMULA_SIGNS = tuple("=+-@")
_AFTER_DELIMITER = re.compile(r"(?<=[,;])")
_ON_THE_BEAT = 0.005

_Row = dict[str, str | int | float]


class SheetCue(NamedTuple):
    name: str
    source: str
    material: str = ""
    span_frames: tuple[Fraction, Fraction] | None = None
    """None for a cue that has lost its place."""
    hits: tuple[tuple[str, Fraction], ...] = ()
    """Names and frames."""
    piece: Piece | None = None
    problem: str = ""


def write_cue_sheet(
    path: str | Path, cues: Iterable[SheetCue], timecode: Timecode, *, zero_frame: int, delimiter: str = ","
) -> None:
    """`zero_frame` is the frame whose timecode is 00:00:00:00. Semicolons bring decimal commas with them."""
    if delimiter not in DELIMITERS:
        raise CuesmithError(f"A cue sheet's delimiter is a comma, a semicolon or a tab, not {delimiter!r}.")
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS, delimiter=delimiter)
    writer.writeheader()
    for number, cue in enumerate(sorted(cues, key=lambda cue: cue.span_frames or (math.inf,)), 1):
        for row in _rows(cue, timecode, zero_frame):
            row |= {"Number": number, "Cue": cue.name}
            writer.writerow({column: _cell(value, delimiter) for column, value in row.items()})
    # Without the mark, Excel reads UTF-8 as the local code page.
    write_text(path, text.getvalue(), encoding="utf-8-sig")


def _rows(cue: SheetCue, timecode: Timecode, zero_frame: int) -> Iterator[_Row]:
    about: _Row = {"Source": cue.source, "Material": cue.material, "Problem": cue.problem}
    if cue.span_frames is None:
        yield about
        return
    start, end = cue.span_frames
    bars = written_bars(cue.piece.score) if cue.piece else []
    kind = f"{float(timecode.frame_rate):.5g} fps {'DF' if timecode.drop_frame else 'NDF'}"

    def moment(frame: Fraction) -> _Row:
        seconds = float((frame - start) / timecode.frame_rate)
        row: _Row = {"Timecode In": timecode.to_text(frame // 1 - zero_frame), "Frame In": frame // 1}
        row |= {"Seconds": seconds, "Timecode Format": kind}
        if not start <= frame <= end:
            return row | {"Problem": "Outside the cue."}
        return row | _musical_place(cue.piece, bars, seconds) if cue.piece else row

    yield (moment(start) | about) | {
        "Timecode Out": timecode.to_text(end // 1 - zero_frame),
        "Frame Out": end // 1,
        "Duration": timecode.to_text(end // 1 - start // 1),
        "Seconds": float((end - start) / timecode.frame_rate),
    }
    for name, frame in cue.hits:
        yield moment(frame) | {"Hit": name}


def _musical_place(piece: Piece, bars: list[WrittenBar], seconds: float) -> _Row:
    beats = piece.tempo.seconds_to_beats(seconds)
    index = bar_index_at(bars, beats + _ON_THE_BEAT)
    bar = bars[index]
    later_bars, into_bar = divmod(beats + _ON_THE_BEAT - bar.start_beats, bar.length_beats)
    return {
        "Bar": index + 1 + int(later_bars),
        "Beat": round(1 + max(into_bar - _ON_THE_BEAT, 0) * bar.metre.unit / 4, 2),
        "Tempo": round(piece.tempo.bpm_at(seconds), 2),
        # The word keeps spreadsheets from reading 3/4 as a date.
        "Metre": f"{bar.metre.count}/{bar.metre.unit} time",
    }


def _cell(value: str | int | float, delimiter: str) -> str:
    if not isinstance(value, str):
        return f"{round(value, 3) + 0:.10g}".replace(".", "," if delimiter == ";" else ".")
    text = "".join(" " if unicodedata.category(sign) in ("Cc", "Cs", "Zl", "Zp") else sign for sign in value)
    # A spreadsheet that expects another delimiter cuts a name there, so each part of it could start a cell.
    return "".join(map(_defused, _AFTER_DELIMITER.split(text)))


def _defused(text: str) -> str:
    """Text that no spreadsheet takes for a formula, whatever spaces, quotes or wide forms hide its sign."""
    bare = "".join(sign for sign in unicodedata.normalize("NFKC", text) if sign.isprintable()).lstrip(' "')
    return f"'{text}" if bare.startswith(_FORMULA_SIGNS) else text
