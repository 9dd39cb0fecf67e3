"""The colours of the drawn editors, all taken from the user's theme."""

from functools import lru_cache
from typing import NamedTuple

import bpy

from .canvas import Colour

_BLUE, _ORANGE, _VIOLET, _YELLOW, _PINK, _BROWN, _GREEN, _GREY = 4, 1, 5, 2, 6, 7, 3, 8
"""Places among the theme's strip colours."""


class Palette(NamedTuple):
    ground: Colour
    text: Colour
    faint: Colour
    """Text that matters less."""
    raised: Colour
    """A shade off the ground, for title bars and rules."""
    button: Colour
    button_text: Colour
    accent: Colour
    accent_text: Colour
    red: Colour
    green: Colour
    warning: Colour
    fixed: Colour
    """Music that no count changes."""
    parts: tuple[Colour, ...]
    """Neither red nor green, which stand for the target and the tolerances."""

    def part(self, unknown: int | None) -> Colour:
        return self.fixed if unknown is None else self.parts[unknown % len(self.parts)]


@lru_cache(maxsize=256)
def mixed(first: Colour, second: Colour, share: float) -> Colour:
    """`first`, moved by `share` of the way to `second`."""
    return tuple(a + (b - a) * share for a, b in zip(first, second, strict=True))


def ink_on(colour: Colour) -> Colour:
    """Black or white, whichever reads better."""
    is_light = 0.3 * colour[0] + 0.59 * colour[1] + 0.11 * colour[2] > 0.52
    return (0.0, 0.0, 0.0, 0.9) if is_light else (1.0, 1.0, 1.0, 0.95)


def palette() -> Palette:
    theme = bpy.context.preferences.themes[0]
    interface = theme.user_interface
    tip, button = interface.wcol_tooltip, interface.wcol_regular
    ground, text, *widgets = (
        (*colour[:3], 1.0)
        for colour in (
            *(tip.inner, tip.text, button.inner, button.text, button.inner_sel, button.text_sel),
            *(interface.axis_x, interface.axis_y, interface.wcol_state.inner_changed),
        )
    )
    tags = [(*tag.color[:], 1.0) for tag in theme.strip_color]
    parts = (
        *(tags[at] for at in (_BLUE, _ORANGE, _VIOLET, _YELLOW, _PINK)),
        mixed(tags[_GREEN], tags[_BLUE], 0.45),
        tags[_BROWN],
        mixed(mixed(tags[_BLUE], tags[_VIOLET], 0.5), (1.0, 1.0, 1.0, 1.0), 0.45),
    )
    shades = mixed(ground, text, 0.62), mixed(ground, text, 0.12)
    return Palette._make((ground, text, *shades, *widgets, tags[_GREY], parts))
