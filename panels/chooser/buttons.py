"""RepChooser's buttons. Their signs are shapes, as not every font has arrows."""

from ...addon.host.editors.chooser_controls import Button
from ..canvas import Canvas, Colour, Rect, with_alpha
from ..theme import Palette, mixed

_POINTING = {"LEFT": (-1, 0), "RIGHT": (1, 0), "UP": (0, 1), "DOWN": (0, -1)}
_DOUBLE = {"ACROSS": (1, 0), "UPWARD": (0, 1)}


def _arrow_head(
    canvas: Canvas, x: float, y: float, way: tuple[int, int], size: float, colour: Colour
) -> None:
    """With its base at `x`, `y`."""
    dx, dy = way[0] * size, way[1] * size
    canvas.triangle((x + dy, y + dx), (x - dy, y - dx), (x + dx, y + dy), colour)


def paint_sign(canvas: Canvas, sign: str, rect: Rect, colour: Colour, scale: float) -> None:
    thin = max(1, round(scale)) / 2
    x, y = (
        round(middle - thin) + thin for middle in ((rect.left + rect.right) / 2, (rect.bottom + rect.top) / 2)
    )
    arm = round(4 * scale) + thin
    if sign in _POINTING:
        way = _POINTING[sign]
        _arrow_head(canvas, x - way[0] * arm / 2, y - way[1] * arm / 2, way, arm, colour)
    if sign in ("MINUS", "PLUS", "ACROSS"):
        canvas.rect((x - arm, y - thin, x + arm, y + thin), colour)
    if sign in ("PLUS", "UPWARD"):
        canvas.rect((x - thin, y - arm, x + thin, y + arm), colour)
    if sign in _DOUBLE:
        for side in (-1, 1):
            way, base = (side * _DOUBLE[sign][0], side * _DOUBLE[sign][1]), round(2 * scale) + thin
            _arrow_head(canvas, x + way[0] * base, y + way[1] * base, way, 4 * scale, colour)
    if sign == "CLOSE":
        for rise in (-arm, arm):
            canvas.smooth_line([(x - arm, y - rise), (x + arm, y + rise)], colour, 1.3 * scale)


def paint_button(canvas: Canvas, button: Button, colours: Palette, scale: float) -> None:
    ground, ink = (
        (colours.accent, colours.accent_text) if button.is_on else (colours.button, colours.button_text)
    )
    if button.face.isupper() and not button.is_on:
        ground, ink = mixed(colours.ground, colours.text, 0.17), colours.text
    if not button.is_enabled:
        ground, ink = with_alpha(ground, 0.4), with_alpha(ink, 0.3)
    if button.face.isupper():
        if button.face != "CLOSE":
            canvas.rect(button.rect, ground)
        paint_sign(canvas, button.face, button.rect, ink, scale)
    else:
        canvas.rounded(button.rect, ground, 3 * scale)
        canvas.label(button.face, button.rect, ink, align=0.5)
