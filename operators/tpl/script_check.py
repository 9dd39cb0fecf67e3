from typing import Any

import bpy

from ...addon.engine.errors import TextError
from ..base import CueOperator
from .text_editor import put_cursor, show_script


class CUESMITH_OT_script_check(CueOperator):
    """Run the script against the picture without making sound, and go to its first mistake"""

    bl_idname = "cuesmith.script_check"
    bl_label = "Check Script"
    bl_options: set[str] = set()
    sources = ("TPL",)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> str:
        from ...addon.host.pipeline import cue_piece
        from ...addon.host.tpl.mistakes import locate

        try:
            score, tempo, _ = cue_piece(scene, cue)
        except TextError as error:
            if location := locate(scene, str(error)):
                put_cursor(*location)
                show_script(context, location.script)
            raise
        if not score.notes:
            return "No mistakes, but the script plays no notes in this cue"
        last_beats = max(note.start_beats + note.length_beats for note in score.notes)
        last, end = (tempo.beats_to_seconds(float(beats)) for beats in (last_beats, score.length_beats))
        return f"No mistakes. Notes: {len(score.notes):,}, ending at {last:.2f} s of {end:.2f} s"
