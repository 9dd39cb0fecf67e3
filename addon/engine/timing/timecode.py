"""SMPTE timecode, with and without dropped frame numbers."""

import re
from fractions import Fraction

from ..errors import CuesmithError
from ..text import plain_text

_DROPPED_A_MINUTE = {Fraction(30000, 1001): 2, Fraction(60000, 1001): 4}
_TIMECODE = re.compile(r"([0-9]{1,2})[:;.,]([0-9]{2})[:;.,]([0-9]{2})[:;.,]([0-9]{2,5})")


def has_drop_frame(frame_rate: Fraction) -> bool:
    """Whether drop-frame timecode exists at this rate: 29.97 and 59.94 fps."""
    return frame_rate in _DROPPED_A_MINUTE


class Timecode:
    """Labels frames, counted from 00:00:00:00, at one frame rate. Like a clock, it wraps after 24 hours."""

    def __init__(self, frame_rate: Fraction, *, drop_frame: bool = False) -> None:
        if drop_frame and not has_drop_frame(frame_rate):
            raise CuesmithError(
                f"Drop-frame timecode exists only at 29.97 and 59.94 fps, not at {float(frame_rate):.5g} fps."
            )
        self.frame_rate = frame_rate
        self.drop_frame = drop_frame
        self.labels_a_second = max(round(frame_rate), 1)
        self._dropped = _DROPPED_A_MINUTE[frame_rate] if drop_frame else 0
        self.frames_a_day = 144 * (600 * self.labels_a_second - 9 * self._dropped)

    def fields(self, frames: int) -> tuple[int, int, int, int]:
        """Hours, minutes, seconds and frames."""
        full_minute = 60 * self.labels_a_second
        tens, within = divmod(frames % self.frames_a_day, self.frames_a_day // 144)
        # Every minute but the first of ten skips its first labels.
        short_minutes = max(within - self._dropped, 0) // (full_minute - self._dropped)
        label = 10 * full_minute * tens + within + short_minutes * self._dropped
        seconds, frame = divmod(label, self.labels_a_second)
        return seconds // 3600, seconds // 60 % 60, seconds % 60, frame

    def to_text(self, frames: int) -> str:
        """Such as 01:02:03:04, or 01:02:03;04 in drop-frame."""
        hours, minutes, seconds, frame = self.fields(frames)
        return f"{hours:02}:{minutes:02}:{seconds:02}{';' if self.drop_frame else ':'}{frame:02}"

    def to_frames(self, text: str) -> int:
        """The frame that a typed timecode labels. Any of : ; . , may part its numbers."""
        match = _TIMECODE.fullmatch(plain_text(text).strip())
        if match is None:
            raise CuesmithError(f"'{text}' is not a timecode. Write one such as 01:00:00:00.")
        hours, minutes, seconds, frame = map(int, match.groups())
        if hours > 23 or minutes > 59 or seconds > 59 or frame >= self.labels_a_second:
            raise CuesmithError(f"The timecode '{text}' is out of range. The last is {self.to_text(-1)}.")
        if minutes % 10 and seconds == 0 and frame < self._dropped:
            raise CuesmithError(
                f"Drop-frame timecode skips '{text}'. That minute starts at frame {self._dropped}."
            )
        minutes += 60 * hours
        labels = (60 * minutes + seconds) * self.labels_a_second + frame
        return labels - self._dropped * (minutes - minutes // 10)
