"""The piano roll's words for its rows and for what is under the pointer."""

from ...engine.audio.catalog import instrument_label
from ...engine.score.drums import DRUM_NAME_BY_KEY
from ...engine.score.pitch import pitch_to_name
from .layout import Roll, Target

_HINTS = {
    "CLOSE": "Hide the piano roll (Esc)",
    "PLAY": "Hear the motif, or stop (Space)",
    "SNAP": "Click for another grid",
    "EDGE": "Drag to change the height",
    "END": "Drag to change the motif's length",
    "KEY": "Click to hear this row",
    "GRID": "Click or drag to add a note. Shift drag selects",
    "VELOCITY": "Drag across the stems to set how loud the notes are",
}


def row_name(roll: Roll, pitch: float) -> str:
    return (roll.has_drums and DRUM_NAME_BY_KEY.get(round(pitch))) or pitch_to_name(pitch)


def hint_for(roll: Roll, target: Target) -> str:
    if target.kind == "VOICE" and target.voice:
        return f"Edit {target.voice[0]}: {instrument_label(target.voice[1])} (Tab)"
    if note := target.note:
        beats = f"{note.length_beats} beat{'s' * (note.length_beats > 1)}"
        action = "resize" if target.kind == "NOTE_END" else "move"
        how = f". Drag to {action}, right click to delete" if roll.is_editable else ""
        return f"{row_name(roll, note.pitch)}, {beats}, velocity {note.velocity}{how}"
    if not roll.is_editable and target.kind in ("GRID", "VELOCITY", "END"):
        return "A script writes these notes, so edit the script"
    if target.voice:
        return f"Click to add a note. Ctrl click to edit {target.voice[0]}"
    return _HINTS.get(target.kind, "")
