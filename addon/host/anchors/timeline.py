"""Where anchors are on a scene's timeline now."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

from .index import SceneIndex
from .keyframes import keyframe_frame
from .markers import find_marker
from .records import LostAnchorError, read_record
from .strips import edge_frame, find_content

_PARTS_OF_A_FRAME = 1000


class Timeline(SceneIndex):
    """Resolves anchors without writing to Blender's data. Make a new one after every edit."""

    def frame_of(self, anchor: Any) -> Fraction:
        """The anchor's frame, offset included, to a thousandth of a frame. Raises LostAnchorError."""
        kind = anchor.kind
        frame: float
        if kind == "FRAME":
            frame = anchor.frame
        elif kind == "NONE":
            raise LostAnchorError("It is not attached to anything.")
        else:
            record = read_record(anchor.record)
            if kind == "MARKER":
                frame = find_marker(self, record).frame
            elif kind == "STRIP_FRAME":
                frame = find_content(self, record)[1]
            elif kind == "KEYFRAME":
                frame = keyframe_frame(self, anchor, record)
            else:
                frame = edge_frame(self, record, is_end=kind == "STRIP_END")
        return _exact(frame + anchor.offset_frames)


@lru_cache(maxsize=8192)
def _exact(frame: float) -> Fraction:
    return Fraction(round(frame * _PARTS_OF_A_FRAME), _PARTS_OF_A_FRAME)
