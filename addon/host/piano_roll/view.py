"""The piano roll of the active motif in a timeline, and its sounds."""

from fractions import Fraction
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.score.model import Motif, Note
from .. import audition, compat, jobs
from ..cues import active_cue
from ..editors.memory import Same, is_timeline, kept
from ..migrations import format_problem
from ..motifs import active_motif, built_motif
from ..pixels import Rect, ui_scale, uncovered_rect
from ..properties.view import MIN_ROLL_HEIGHT
from ..tempo import wanted_tempo
from .layout import Roll, lay_out_roll
from .stance import stance

MAX_NOTES = 20_000
_MARGIN_PIXELS = 4
_SCROLL_BAR_PIXELS = 14
_MARKER_PIXELS = 42
_TIME_RULER_PIXELS = 28
_LEAST_WIDTH_PIXELS = 240
_DEFAULT_BPM = 120.0
_NOTE_BPM = 150.0
_FRAME_SECONDS = 1 / 25
_NOTHING = Motif("", Fraction(4), ())


def roll_frame(
    area: bpy.types.Area, region: bpy.types.Region, height: float, has_markers: bool
) -> Rect | None:
    """Along the bottom, clear of the markers. None where the timeline is too small to hold it."""
    scale, free = ui_scale(), uncovered_rect(area, region)
    bottom = ((_MARKER_PIXELS if has_markers else _SCROLL_BAR_PIXELS) + _MARGIN_PIXELS) * scale
    top = min(bottom + max(height, MIN_ROLL_HEIGHT) * scale, free.top - _TIME_RULER_PIXELS * scale)
    frame = Rect(
        *map(
            round, (free.left + _MARGIN_PIXELS * scale, bottom, free.right - _SCROLL_BAR_PIXELS * scale, top)
        )
    )
    return (
        frame
        if frame.width >= _LEAST_WIDTH_PIXELS * scale and frame.height >= MIN_ROLL_HEIGHT * scale - 1
        else None
    )


def roll_of(scene: bpy.types.Scene, frame: Rect, scale: float, snap_beats: Fraction) -> Roll:
    """The same object until anything in it changes."""
    stored, motif, notice = active_motif(scene), _NOTHING, ""
    if stance.motif_key != (key := (scene.session_uid, stored.name if stored else "")):
        stance.reset(key)
    try:
        if stored is None:
            raise CuesmithError("Add a motif in the sidebar, or score a cut, to see its notes here.")
        if stored.kind == "LOOP":
            raise CuesmithError(f"'{stored.name}' is a recording, so it has no notes.")
        motif = built_motif(scene, stored)
        if len(motif.notes) > MAX_NOTES:
            raise CuesmithError(f"The piano roll shows motifs of up to {MAX_NOTES:,} notes.")
    except CuesmithError as error:
        notice = str(error)

    def make() -> Roll:
        if notice or stored is None:
            return Roll(frame, scale, snap_beats, _NOTHING, notice=notice, is_editable=False)
        is_editable = stored.kind == "NOTES"
        return lay_out_roll(
            frame, scale, snap_beats, motif, stance, stored.instrument, is_editable=is_editable
        )

    view = (stance.voice, stance.first_beat, stance.beats_shown, stance.middle_row, stance.rows_shown)
    return kept("roll", (frame, scale, snap_beats, notice, Same(motif), Same(stance.draft), *view), make)


def roll_in(context: bpy.types.Context) -> Roll | None:
    """None outside a timeline, and while the roll is hidden."""
    view = context.workspace.cuesmith if is_timeline(context) else None
    scene = compat.sequencer_scene(context) if view and view.show_piano_roll else None
    if view is None or scene is None or format_problem(scene):
        return None
    has_markers = context.space_data.show_markers and bool(scene.timeline_markers)
    frame = roll_frame(context.area, context.region, view.piano_roll_height, has_markers)
    return frame and roll_of(scene, frame, ui_scale(), Fraction(view.piano_roll_snap))


def play_note(scene: bpy.types.Scene, note: Note) -> None:
    beats = min(note.length_beats, Fraction(1))
    motif = Motif("", beats, (note._replace(start_beats=Fraction(0), length_beats=beats),))
    audition.play_motif(scene, motif, bpm=_NOTE_BPM)


def play_whole(scene: bpy.types.Scene, stored: Any) -> None:
    """Play a motif, with a playhead in the roll."""
    cue = active_cue(scene)
    bpm = wanted_tempo(cue).bpm_at(0) if cue else _DEFAULT_BPM
    audition.play_motif(scene, built_motif(scene, stored), bpm=bpm)
    stance.playing = audition.current_handle(), bpm
    if not bpy.app.timers.is_registered(_follow):
        bpy.app.timers.register(_follow)


def playhead_beats() -> float | None:
    if stance.playing is None or not audition.is_playing():
        return None
    handle, bpm = stance.playing
    beats = handle.position * bpm / 60
    return beats if handle is audition.current_handle() else None


def _follow() -> float | None:
    jobs.redraw_sequencers()
    is_shown = any(window.workspace.cuesmith.show_piano_roll for window in bpy.context.window_manager.windows)
    return _FRAME_SECONDS if is_shown and playhead_beats() is not None else None


def unregister() -> None:
    stance.reset()
    if bpy.app.timers.is_registered(_follow):
        bpy.app.timers.unregister(_follow)
