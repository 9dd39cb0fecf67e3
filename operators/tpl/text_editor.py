"""Showing a script in a Text Editor."""

import bpy

_LINES_ABOVE = 20


def put_cursor(script: bpy.types.Text, line: int, column: int) -> None:
    """Lines and columns count from 1, as in errors."""
    script.cursor_set(min(line, len(script.lines)) - 1)
    # Unlike cursor_set, these count characters rather than bytes.
    script.current_character = script.select_end_character = min(column - 1, len(script.current_line.body))


def show_script(context: bpy.types.Context, script: bpy.types.Text) -> None:
    """Show the script at its cursor: in an open Text Editor, or else in a new window."""
    if bpy.app.background:
        return
    windows = context.window_manager.windows
    editors = [area for window in windows for area in window.screen.areas if area.type == "TEXT_EDITOR"]
    if not editors:
        bpy.ops.wm.window_new()
        editors = [windows[-1].screen.areas[0]]
        editors[0].type = "TEXT_EDITOR"
    area = next((area for area in editors if area.spaces.active.text == script), editors[0])
    editor = area.spaces.active
    editor.text = script
    editor.show_line_numbers = editor.show_line_highlight = True
    editor.top = max(0, script.current_line_index - (editor.visible_lines // 2 or _LINES_ABOVE))
    area.tag_redraw()
