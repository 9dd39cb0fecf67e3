"""RepChooser's buttons, and its list of parts."""

from typing import Any, NamedTuple

from ..pixels import Rect
from .plane import Plane, Window

AXIS_PIXELS = 17
_PART_PIXELS, _BUTTON_PIXELS, _MIN_NAME_PIXELS, _ROOMY_PIXELS = 23, 19, 70, 440

Action = tuple[Any, ...]
"""A verb, and what it needs."""


class Button(NamedTuple):
    rect: Rect
    action: Action
    face: str
    """Text, or in capitals the name of a sign."""
    tip: str
    is_on: bool = False
    is_enabled: bool = True


class PartRow(NamedTuple):
    unknown: int
    rect: Rect
    label_rect: Rect
    count_rect: Rect


def title_buttons(
    rect: Rect, scale: float, plane: Plane | None, is_stale: bool, is_playing: bool
) -> list[Button]:
    wanted = [(20, ("close",), "CLOSE", "Close RepChooser (Esc)", False)]
    if plane:
        wanted += [
            (58, ("update",), "Update", "Render the chosen arrangement to the cue's strip (Enter)", is_stale),
            (
                52,
                ("listen",),
                "Stop" if is_playing else "Listen",
                "Hear the chosen arrangement (Space)",
                False,
            ),
            (42, ("best",), "Best", "Choose the arrangement that changes the tempo least (Home)", False),
        ]
    if rect.width < _ROOMY_PIXELS * scale:
        del wanted[3:]
    top, right, buttons = rect.top - round(4 * scale), rect.right - round(5 * scale), []
    bottom = top - round(20 * scale)
    for width, action, face, tip, is_on in wanted:
        buttons.append(
            Button(Rect(right - round(width * scale), bottom, right, top), action, face, tip, is_on)
        )
        right -= round((width + 4) * scale)
    if plane and len(plane.view.plan.sections) > 1:
        for by, face, tip in (
            (-1, "LEFT", "The section before ( [ )"),
            (1, "RIGHT", "The next section ( ] )"),
        ):
            left = rect.left + round((16 + 11 * by) * scale)
            is_there = 0 <= plane.view.section.index + by < len(plane.view.plan.sections)
            place = Rect(left, bottom, left + round(20 * scale), top)
            buttons.append(Button(place, ("section", by), face, tip, is_enabled=is_there))
    return buttons


def _part_buttons(plane: Plane, at: int, slots: list[Rect]) -> list[Button]:
    stance, unknown, count = plane.stance, plane.view.plan.unknowns[at], plane.centre[at]
    if at not in plane.space.axes:
        return []
    words = (
        ("The alternative before", "The next alternative") if unknown.options else ("One fewer", "One more")
    )
    keys = (" (Page Down)", " (Page Up)") if at == stance.third else ("", "")
    buttons = [
        Button(slots[0], ("step", at, -1), "MINUS", words[0] + keys[0], is_enabled=count > unknown.min),
        Button(slots[1], ("step", at, 1), "PLUS", words[1] + keys[1], is_enabled=count != unknown.max),
    ]
    if stance.across is not None:
        buttons += [
            Button(
                slots[2],
                ("turn", at, True),
                "ACROSS",
                "Vary this part from left to right",
                at == stance.across,
            ),
            Button(
                slots[3], ("turn", at, False), "UPWARD", "Vary this part from bottom to top", at == stance.up
            ),
        ]
    return buttons


def part_rows(plane: Plane, area: Rect, scale: float) -> tuple[list[PartRow], list[Button]]:
    """In a narrow frame each part has its name on one line and its buttons on the next."""
    unknowns, stance, line = plane.view.section.unknowns, plane.stance, round(_PART_PIXELS * scale)
    rows, buttons, side = [], [], round(_BUTTON_PIXELS * scale)
    has_options = any(plane.view.plan.unknowns[at].options for at in unknowns)
    count_width, turns_width = round((54 if has_options else 32) * scale), 2 * side + round(7 * scale)
    plus = area.right - side - (turns_width if stance.across is not None else 0)
    minus, label_left = plus - count_width - side, area.left + round(17 * scale)
    is_stacked = minus - label_left < _MIN_NAME_PIXELS * scale
    height = line + side * is_stacked
    most = max(1, int(area.height // height))
    stance.first_part = max(0, min(stance.first_part, len(unknowns) - most))
    for number, at in enumerate(unknowns[stance.first_part :][:most]):
        row = Rect(area.left, area.top - (number + 1) * height, area.right, area.top - number * height)
        bottom = row.bottom + (line - side) // 2
        lefts = (minus, plus, area.right - 2 * side - 1, area.right - side)
        buttons += _part_buttons(
            plane, at, [Rect(left, bottom, left + side, bottom + side) for left in lefts]
        )
        label = Rect(label_left, row.top - line, row.right if is_stacked else minus - 3 * scale, row.top)
        rows.append(PartRow(at, row, label, Rect(minus + side, bottom, plus, bottom + side)))
    top = area.top + round(AXIS_PIXELS * scale)
    for by, is_more in ((-1, stance.first_part > 0), (1, stance.first_part + most < len(unknowns))):
        if is_more:
            left = area.right - side * (3 - by) // 2
            place, face = Rect(left, area.top, left + side - 1, top), "UP" if by < 0 else "DOWN"
            buttons.append(Button(place, ("parts", by), face, "More parts (Wheel)"))
    return rows, buttons


def scroll_buttons(window: Window, plot: Rect, scale: float) -> list[Button]:
    side = round(AXIS_PIXELS * scale)
    corners = {
        (-1, 0): ("LEFT", plot.left, plot.bottom - 2 * side),
        (1, 0): ("RIGHT", plot.right - side, plot.bottom - 2 * side),
        (0, 1): ("UP", plot.right - side, plot.top),
        (0, -1): ("DOWN", plot.right - 2 * side, plot.top),
    }
    return [
        Button(
            Rect(x, y, x + side - 1, y + side - 1),
            ("scroll", by),
            face,
            "More arrangements (Wheel, Ctrl Wheel)",
        )
        for by, (face, x, y) in corners.items()
        if by in window.more
    ]
