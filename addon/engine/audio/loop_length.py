"""A first guess at how many beats a recording lasts. No numpy."""

import math
import re

_STATED_BPM = re.compile(r"(?<![\d.])(\d{2,3}(?:[.,]\d+)?)[ _-]*bpm|bpm[ _-]*(\d{2,3}(?:[.,]\d+)?)", re.I)
_BARE_NUMBER = re.compile(r"(?<!\d)\d{2,3}(?!\d)")
_LIKELY_BPM = range(60, 201)
_SLACK_SECONDS = 0.01
_FINEST_BEATS = 0.25


def guess_beats(seconds: float, file_name: str, bpm: float) -> float:
    """By the tempo in the file's name, as loop libraries write it, or else the power of two nearest `bpm`."""
    if stated := _STATED_BPM.search(file_name):
        beats = seconds * float((stated[1] or stated[2]).replace(",", ".")) / 60
        return max(round(beats / _FINEST_BEATS), 1) * _FINEST_BEATS
    for number in map(int, _BARE_NUMBER.findall(file_name)):
        beats = round(seconds * number / 60)
        if number in _LIKELY_BPM and beats >= 2 and abs(beats * 60 / number - seconds) < _SLACK_SECONDS:
            return float(beats)
    return max(2.0 ** round(math.log2(seconds * bpm / 60)), _FINEST_BEATS)
