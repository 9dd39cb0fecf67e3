"""Scripting: anchors, and finding hits in the picture."""

from ..host.anchors import LostAnchorError, describe_anchor, keyframe, marker, set_anchor, strip_edge, strip_frame

__all__ = ["LostAnchorError", "describe_anchor", "keyframe", "marker", "set_anchor", "strip_edge", "strip_frame"]
