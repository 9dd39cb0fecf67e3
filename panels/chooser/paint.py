"""RepChooser: its title, the parts of the expression, and a plane of solutions as bars."""

from ...addon.engine.fitting.strain import COMFORTABLE_CHANGE
from ...addon.host.editors.chooser import FOOT_PIXELS, MARGIN_PIXELS, Bar, Chooser
from ...addon.host.editors.chooser_controls import AXIS_PIXELS
from ...addon.host.editors.plane import Plane
from ..canvas import Canvas, Rect, shortened, text_width, with_alpha, wrapped
from ..theme import Palette, mixed
from .buttons import paint_button, paint_sign

_SMALL_POINTS = 10
_LINE_PIXELS = 17


def _title(canvas: Canvas, chooser: Chooser, colours: Palette) -> None:
    plane, rect = chooser.plane, chooser.title_rect
    name, detail = "RepChooser", ""
    if plane:
        view = plane.view
        detail = view.ways_text if view.best else "Nothing fits"
        if len(view.plan.sections) > 1:
            name = f"{view.section.index + 1} of {len(view.plan.sections)}: {view.section.label}"
    canvas.label(name, rect, colours.text, points=12)
    rect = rect._replace(left=rect.left + text_width(name, 12) + 12 * chooser.scale)
    if text_width(detail) <= rect.width:
        canvas.label(detail, rect, colours.faint)


def _parts(canvas: Canvas, chooser: Chooser, plane: Plane, colours: Palette) -> None:
    scale, view = chooser.scale, plane.view
    if chooser.parts:
        first = chooser.parts[0].rect
        head = first._replace(bottom=first.top, top=first.top + AXIS_PIXELS * scale)
        canvas.label(
            "How often each part plays",
            head._replace(right=head.right - 40 * scale),
            colours.faint,
            points=_SMALL_POINTS,
        )
    for row in chooser.parts:
        middle = (row.label_rect.bottom + row.label_rect.top) // 2
        if row.unknown == plane.stance.third:
            canvas.rect(
                row.rect._replace(left=row.rect.left - 3 * scale, right=row.rect.right + 3 * scale),
                colours.raised,
            )
        swatch = (row.rect.left, middle - 6 * scale, row.rect.left + 12 * scale, middle + 6 * scale)
        canvas.rect(swatch, colours.part(plane.colour_part(row.unknown)))
        canvas.label(view.wording.part(row.unknown), row.label_rect, colours.text)
        canvas.label(
            view.wording.count(row.unknown, plane.centre[row.unknown]),
            row.count_rect,
            colours.text,
            align=0.5,
        )
        if row.unknown not in plane.space.axes:
            canvas.label(
                "pinned",
                row.count_rect._replace(left=row.count_rect.right, right=row.rect.right),
                colours.faint,
                align=1,
                points=_SMALL_POINTS,
            )


def _axis_name(
    canvas: Canvas, chooser: Chooser, plane: Plane, unknown: int, sign: str, rect: Rect, colours: Palette
) -> None:
    scale = chooser.scale
    text = shortened(plane.view.wording.part(unknown), rect.width - 20 * scale)
    if sign == "ACROSS":
        rect = rect._replace(left=(rect.left + rect.right - text_width(text)) / 2 - 10 * scale)
    colour = mixed(colours.part(plane.colour_part(unknown)), colours.text, 0.25)
    paint_sign(canvas, sign, rect._replace(right=rect.left + 14 * scale), colour, scale)
    canvas.label(text, rect._replace(left=rect.left + 19 * scale), colour)


def _axes(canvas: Canvas, chooser: Chooser, plane: Plane, colours: Palette) -> None:
    assert chooser.window
    scale, plot, (columns, rows, *_) = chooser.scale, chooser.plot, chooser.window
    across, up, axis = plane.stance.across, plane.stance.up, AXIS_PIXELS * scale
    left = (chooser.parts[0].rect.right if chooser.parts else plot.left) + MARGIN_PIXELS * scale
    chosen = plane.place_of(plane.centre)
    if up is not None:
        head = Rect(left + 6 * scale, plot.top, plot.right - 2 * axis, plot.top + axis)
        _axis_name(canvas, chooser, plane, up, "UPWARD", head, colours)
        for row in rows:
            cell = chooser.cell_at(columns[0], row)._replace(left=left, right=plot.left - 3 * scale)
            ink = colours.text if row == chosen[1] else colours.faint
            canvas.label(plane.view.wording.count(up, row), cell, ink, align=1, points=_SMALL_POINTS)
    if across is not None:
        floor = chooser.cell_at(columns[0], rows[0]).bottom
        foot = Rect(plot.left + axis, floor - 2 * axis, plot.right - axis, floor - axis)
        _axis_name(canvas, chooser, plane, across, "ACROSS", foot, colours)
        for column in columns:
            cell = chooser.cell_at(column, rows[0])._replace(bottom=floor - axis, top=floor)
            ink = colours.text if column == chosen[0] else colours.faint
            canvas.label(plane.view.wording.count(across, column), cell, ink, align=0.5, points=_SMALL_POINTS)


def _bar(canvas: Canvas, chooser: Chooser, plane: Plane, bar: Bar, colours: Palette) -> None:
    scale, line, space, cell = chooser.scale, max(1, round(chooser.scale)), plane.space, bar.cell
    is_chosen = plane.is_chosen and bar.spot.counts == plane.centre
    is_strained = abs(plane.view.choices.tempo_change(bar.spot.length_beats)) > COMFORTABLE_CHANGE
    fading = (
        0.85 if bar.spot.counts in plane.stance.refused else 0.5 if is_strained and not is_chosen else 0.0
    )
    canvas.rect(
        cell.inset(line),
        mixed(colours.ground, colours.accent, 0.6)
        if is_chosen
        else mixed(colours.ground, colours.text, 0.05),
    )
    (start, per_beat), inset = chooser.beat_axis(cell), round(cell.height * 0.24)
    left, bottom, top = start, cell.bottom + inset, cell.top - inset
    for part, right in bar.segments:
        if right > left:
            canvas.rect((left, bottom, right, top), mixed(colours.part(part), colours.ground, fading))
        left = right
    for x in bar.seams:
        canvas.rect((x - line, bottom, x, top), with_alpha(colours.ground, 0.55))
    marks = (
        (space.low_beats, colours.green, line),
        (space.high_beats, colours.green, line),
        (space.target_beats, colours.red, 2 * line),
    )
    for beats, colour, width in marks:
        x = round(start + max(beats, 0) * per_beat - width / 2)
        canvas.rect(
            (x, cell.bottom + 2 * line, x + width, cell.top - 2 * line),
            mixed(colour, colours.ground, max(fading * 0.8, 0.1)),
        )
    if is_chosen:
        canvas.outline(cell, colours.accent_text, line)
    if width := chooser.tempo_label_width:
        text = f"{plane.view.choices.bpm_needed(bar.spot.length_beats):.0f} bpm"
        place = cell._replace(left=cell.right - width, right=cell.right - 5 * scale)
        canvas.label(text, place, colours.faint if fading else colours.text, align=1, points=_SMALL_POINTS)


def _key_hints(plane: Plane) -> list[str]:
    hints = ["Arrows: choose", "Space: listen"]
    if plane.stance.third is not None:
        hints += ["Page Up, Down: shaded part", "Ctrl Arrows: turn"]
        hints += ["Tab: next part"] * (len(plane.other_axes) > 1)
    return hints


def _foot(canvas: Canvas, chooser: Chooser, plane: Plane, colours: Palette, *, has_hints: bool) -> None:
    scale, rect = chooser.scale, chooser.rect
    foot = Rect(
        rect.left + MARGIN_PIXELS * scale,
        rect.bottom,
        rect.right - 18 * scale,
        rect.bottom + FOOT_PIXELS * scale,
    )
    if plane.stance.message:
        canvas.label(plane.stance.message.replace("\n", " "), foot, mixed(colours.warning, colours.text, 0.3))
        return
    x = foot.left
    for text, colour in (("picture's length", colours.red), ("tolerances", colours.green)):
        canvas.rect((x, foot.bottom + 6 * scale, x + 2 * scale, foot.top - 6 * scale), colour)
        canvas.label(text, foot._replace(left=x + 6 * scale), colours.faint, points=_SMALL_POINTS)
        x += text_width(text, _SMALL_POINTS) + 18 * scale
    hints = _key_hints(plane) if has_hints else []
    while hints and text_width("    ".join(hints), _SMALL_POINTS) > foot.right - x:
        hints.pop()
    canvas.label("    ".join(hints), foot, colours.faint, align=1, points=_SMALL_POINTS)


def paint_chooser(chooser: Chooser, colours: Palette, *, has_hints: bool = True) -> Canvas:
    canvas, scale, rect, plane = Canvas(), chooser.scale, chooser.rect, chooser.plane
    line = max(1, round(scale))
    canvas.rounded(rect, mixed(colours.ground, colours.text, 0.3), 6 * scale)
    canvas.rounded(rect.inset(line), colours.ground, 5 * scale)
    rule = chooser.title_rect.bottom
    canvas.rect((rect.left + line, rule - line, rect.right - line, rule), colours.raised)
    for reach in (5 * scale, 9 * scale):
        x, y = rect.right - 3 * scale, rect.bottom + 3 * scale
        canvas.smooth_line([(x - reach, y), (x, y + reach)], colours.faint, scale)
    _title(canvas, chooser, colours)
    if plane and chooser.window:
        _parts(canvas, chooser, plane, colours)
        _axes(canvas, chooser, plane, colours)
        for bar in chooser.bars:
            _bar(canvas, chooser, plane, bar, colours)
        _foot(canvas, chooser, plane, colours, has_hints=has_hints)
    body, height = chooser.plot.inset(MARGIN_PIXELS * scale), _LINE_PIXELS * scale
    for number, text in enumerate(wrapped(chooser.notice, body.width)[: int(body.height // height)]):
        canvas.label(
            text,
            body._replace(bottom=body.top - (number + 1) * height, top=body.top - number * height),
            colours.text,
        )
    for button in chooser.buttons:
        paint_button(canvas, button, colours, scale)
    return canvas
