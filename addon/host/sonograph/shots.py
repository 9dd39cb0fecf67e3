"""How each frame of a cue is read: straight from a file where one plain strip shows, or else rendered."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any, NamedTuple

from ...engine.errors import FileError
from ...engine.picture.frame import Placement
from ...engine.picture.video import open_video
from .. import compat
from ..compat import Strip
from ..sounds import absolute_path
from ..strip_time import StripTime
from .images import DISPLAY_SUFFIXES
from .stack import Stack, image_paths, split_path

_COVERING_BLENDS = ("REPLACE", "ALPHA_OVER", "CROSS")
_SPEED_PATHS = ("speed_factor", "speed_frame_number", "speed_length")


class Plan(NamedTuple):
    """Frames count from the cue's first."""

    shots: list[dict[str, Any]]
    """See engine/picture/edit.py."""
    to_render: list[int]
    cuts: list[int]


class _Movie(NamedTuple):
    size: tuple[int, int]
    is_opaque: bool
    rate: float


def _placement(strip: Strip) -> Placement:
    transform, crop = strip.transform, strip.crop
    return Placement(
        (transform.scale_x, transform.scale_y),
        (transform.offset_x, transform.offset_y),
        transform.rotation,
        tuple(transform.origin),
        (strip.use_flip_x, strip.use_flip_y),
        (crop.min_x, crop.max_x, crop.min_y, crop.max_y),
    )


def _probe(path: Path, strip: Strip) -> _Movie | None:
    """None for a movie that only Blender can decode."""
    try:
        with open_video(path) as video:
            is_sideways = video.rotation_degrees in (90, 270) and not compat.TURNS_MOVIES_UPRIGHT
            size = (video.height, video.width) if is_sideways else (video.width, video.height)
            return _Movie(size, not video.may_be_transparent, strip.fps) if video.advance() else None
    except FileError:
        return None


class _Planner:
    def __init__(self, stack: Stack) -> None:
        self._stack = stack
        self._movies: dict[Path, _Movie | None] = {}

    def _is_plain(self, strip: Strip, *, keyed: tuple[str, ...] = ()) -> bool:
        """Whether the strip leaves its colours as they are, and only `keyed` settings are animated."""
        curves = self._stack.curves_of(strip)
        return (
            strip.blend_type in _COVERING_BLENDS
            and (strip.color_multiply, strip.color_saturation) == (1, 1)
            and strip.strobe <= 1
            and not strip.use_deinterlace
            and all(modifier.mute for modifier in strip.modifiers)
            and all(split_path(curve)[1] in ("blend_alpha", *keyed) and not curve.driver for curve in curves)
        )

    def _source_of(self, top: Strip) -> Strip | None:
        """The movie or image strip whose frames `top` shows unchanged."""
        strip = top
        if top.type == "SPEED":
            strip = top.input_1
            changes_more = (
                top.use_frame_interpolate or top.use_reverse_frames or _placement(top) != Placement()
            )
            if changes_more or not self._is_plain(top, keyed=_SPEED_PATHS) or self._stack.curves_of(strip):
                return None
        is_footage = strip.type in ("MOVIE", "IMAGE") and not strip.use_multiview
        return (
            strip
            if is_footage and strip.colorspace_settings.name == "sRGB" and self._is_plain(strip)
            else None
        )

    def _files(self, strip: Strip, *, must_cover: bool) -> dict[str, Any] | None:
        placement = _placement(strip)
        if strip.type == "IMAGE":
            paths = image_paths(strip)
            if must_cover or not all(path.suffix.lower() in DISPLAY_SUFFIXES for path in paths):
                return None
            return {"images": list(map(str, paths)), "placement": placement._asdict()}
        if strip.stream_index:
            return None
        path = absolute_path(strip.filepath, strip.id_data.library)
        if path not in self._movies:
            self._movies[path] = _probe(path, strip)
        movie = self._movies[path]
        if movie is None or not movie.rate:
            return None
        if must_cover and not (movie.is_opaque and placement.covers(self._stack.size, movie.size)):
            return None
        upright = compat.TURNS_MOVIES_UPRIGHT
        return {
            "movie": str(path),
            "source_rate": movie.rate,
            "upright": upright,
            "placement": placement._asdict(),
        }

    def runs(self, strips: list[Strip], frames: range) -> Iterator[tuple[list[int], dict[str, Any] | None]]:
        """Parts of `frames`, in all of which the same `strips` show, each with its shot if it has one."""
        top = strips[-1]
        source = self._source_of(top)
        must_cover = top.blend_type != "REPLACE" and any(strip not in (top, source) for strip in strips)
        files = source and self._files(source, must_cover=must_cover)
        if source is None or not files:
            yield list(frames), None
            return
        time = StripTime(self._stack.scene, source, {} if top == source else {source: top})
        fades = [curve for curve in self._stack.curves_of(top) if split_path(curve)[1] == "blend_alpha"]
        opacities = {frame: fades[0].evaluate(frame) if fades else top.blend_alpha for frame in frames}
        for is_solid, run in groupby(frames, lambda frame: opacities[frame] > 0.9999):
            part = list(run)
            shown = [0 if time.is_still else time.source_frame(frame) for frame in part]
            yield part, files | {"source_frames": shown} if is_solid else None


def plan_shots(stack: Stack) -> Plan:
    planner, plan = _Planner(stack), Plan([], [], [])
    edges = sorted({stack.first, stack.end, *(frame for _, *frames in stack.spans for frame in frames)})
    last_top = None
    for start, end in pairwise(edges):
        strips = [strip for strip, left, right in stack.spans if left <= start < right]
        top = strips[-1] if strips else None
        if top != last_top:
            plan.cuts.append(start - stack.first)
        last_top = top
        for frames, shot in planner.runs(strips, range(start, end)) if strips else ():
            if shot is None:
                plan.to_render.extend(frame - stack.first for frame in frames)
            else:
                plan.shots.append(shot | {"first": frames[0] - stack.first, "count": len(frames)})
    return plan
