"""Anchors: moments of the picture that stay attached to it through edits."""

from .attach import copy_anchor, describe_anchor, refresh_anchor, set_anchor
from .records import LostAnchorError
from .relink import relink_anchor
from .targets import Target, keyframe, marker, strip_edge, strip_frame
from .timeline import Timeline

__all__ = [
    "LostAnchorError",
    "Target",
    "Timeline",
    "copy_anchor",
    "describe_anchor",
    "keyframe",
    "marker",
    "refresh_anchor",
    "relink_anchor",
    "set_anchor",
    "strip_edge",
    "strip_frame",
]
