"""Streamers and punches: the scoring stage's way to see a moment coming."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import bpy

from ...addon.host.editors.outlines import Outline
from ...addon.host.editors.screen import read_cues
from ...addon.host.preferences import preference
from ...addon.host.sonograph.viewer import frame_to_region
from ..canvas import Canvas, Colour, Rect, text_width, ui_scale, with_alpha
from ..theme import Palette, palette

_PUNCH_SECONDS = 0.125
_PUNCH_SHARE = 0.16
"""Its radius, of the picture's shorter side."""
_STREAMER_SHARE = 0.008
_MAX_STREAMERS = 6
_WHITE, _SHADOW = (1.0, 1.0, 1.0, 1.0), (0.0, 0.0, 0.0, 0.45)


class Moment(NamedTuple):
    seconds_ahead: float
    name: str
    colour: Colour


def moments_near(
    outlines: list[Outline], frame: float, ahead_seconds: float, colours: Palette
) -> list[Moment]:
    """Soonest first. By custom a start is green, an end is red and a hit is white."""

    def moments(outline: Outline) -> Iterator[tuple[float, str, Colour]]:
        yield outline.picture.start, outline.name, colours.green
        yield from ((hit.frame, hit.name, _WHITE) for hit in outline.hits)
        yield outline.picture.end, f"End of {outline.name}", colours.red

    # A moment between two frames belongs to the frame that is showing then.
    found = (
        Moment((at // 1 - frame) / outline.picture.frame_rate, name, colour)
        for outline in outlines
        for at, name, colour in moments(outline)
    )
    return sorted(moment for moment in found if -_PUNCH_SECONDS < moment.seconds_ahead <= ahead_seconds)


def _name(canvas: Canvas, moment: Moment, right: float, bottom: float, picture: Rect) -> None:
    scale = ui_scale()
    width = min(text_width(moment.name) + 12 * scale, picture.width / 2)
    left = max(min(right, picture.right) - width, picture.left)
    box = Rect(left, bottom, left + width + 1, bottom + 19 * scale)
    canvas.rounded(box, with_alpha(_SHADOW, 0.65), 3 * scale)
    canvas.label(moment.name, box.inset(5 * scale), moment.colour, align=0.5)


def paint_streamers(
    moments: list[Moment], picture: Rect, streamer_seconds: float, *, has_streamers: bool, has_punches: bool
) -> Canvas:
    canvas, scale = Canvas(), ui_scale()
    width = max(3 * scale, picture.width * _STREAMER_SHARE)
    coming = [moment for moment in moments if moment.seconds_ahead >= 0 and has_streamers][:_MAX_STREAMERS]
    for number, moment in reversed(list(enumerate(coming))):
        right = picture.right - (picture.width - width) * moment.seconds_ahead / streamer_seconds
        canvas.rect((right - width - scale, picture.bottom, right + scale, picture.top), _SHADOW)
        canvas.rect((right - width, picture.bottom, right, picture.top), with_alpha(moment.colour, 0.9))
        _name(canvas, moment, right - width - 5 * scale, picture.bottom + (8 + 22 * number) * scale, picture)
    passed = [moment for moment in moments if moment.seconds_ahead <= 0 and has_punches]
    if passed:
        moment, radius = passed[-1], min(picture.width, picture.height) * _PUNCH_SHARE
        x, y = (picture.left + picture.right) / 2, (picture.bottom + picture.top) / 2
        strength = 1 + moment.seconds_ahead / _PUNCH_SECONDS
        canvas.smooth_disc(x, y, radius + 2 * scale, with_alpha(_SHADOW, _SHADOW[3] * strength))
        canvas.smooth_disc(x, y, radius, with_alpha(moment.colour, 0.85 * strength))
    return canvas


def preview_canvas(scene: bpy.types.Scene, view: Any, region: bpy.types.Region) -> Canvas:
    seconds = preference("streamer_seconds")
    moments = moments_near(read_cues(scene), scene.frame_current, seconds, palette())
    picture = Rect(*frame_to_region(scene, region, 0, 0), *frame_to_region(scene, region, 1, 1))
    return paint_streamers(
        moments, picture, seconds, has_streamers=view.show_streamers, has_punches=view.show_punches
    )
