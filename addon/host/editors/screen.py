"""All that Cuesmith shows in one timeline, kept from one redraw to the next, and what the pointer is on."""

import time
from typing import Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError
from .. import audition, compat, status, status_cache
from ..cues import active_cue
from ..migrations import format_problem
from ..preferences import preference
from ..properties.cue import NOTE_SOURCES
from ..section_view import AWAITING_TEXT, awaits_its_pack, section_view
from .band import Band, in_rows, lay_out_band
from .chooser import Chooser, chooser_rect, lay_out_chooser
from .memory import Same, is_timeline, kept, state
from .outlines import Outline, cue_outlines
from .plane import Plane, Stance
from .tempo_lane import Lane, cue_tempos, lay_out_lane
from .viewport import Viewport

_QUICK_SECONDS = 0.003
_GAP_PIXELS = 4


def read_cues(scene: bpy.types.Scene) -> list[Outline]:
    """Where it is slow, the last reading stands until the user lets go of the strips being dragged."""
    name = ("reading", scene.session_uid)
    last, is_dragging = state.kept.get(name), status_cache.is_dragging()
    if last and is_dragging and state.reading_seconds > _QUICK_SECONDS:
        return last[1]
    started, statuses = time.perf_counter(), status_cache.scene_statuses(scene)
    key = (Same(statuses), state.edit_count, scene.cuesmith.active_cue_index, is_dragging)
    outlines = kept(name, key, lambda: cue_outlines(scene, statuses, may_fit=not is_dragging))
    state.reading_seconds = time.perf_counter() - started if is_dragging else 0.0
    return outlines


class Screen(NamedTuple):
    band: Band
    lane: Lane | None
    chooser: Chooser | None

    @property
    def bottom(self) -> float:
        """Of the band and the tempo curve, which RepChooser hangs under."""
        return (
            self.lane.rect.bottom if self.lane else self.band.bottom
        ) - _GAP_PIXELS * self.band.viewport.scale

    def find(self, x: float, y: float) -> tuple[Band | Lane | Chooser | None, Any]:
        """The topmost editor at a place, and what it has there."""
        for editor in (self.chooser, self.lane, self.band):
            if editor and (target := editor.target_at(x, y)) is not None:
                return editor, target
        return None, None


def _plane(cue: Any, now: status.CueStatus | None) -> tuple[Plane | None, str]:
    if now is None or cue.source != "SCORE":
        return None, "Click a score cue, or score a cut, to choose among the arrangements that fit it."
    if now.job is None:
        return None, now.problem
    try:
        view = section_view(cue, now.job)
    except CuesmithError as error:
        return None, str(error)
    if not view.best and awaits_its_pack(cue, now.job):
        return None, AWAITING_TEXT
    stance = state.stances.setdefault((cue.uid, view.plan.text, view.section.key), Stance())
    stance.message, stance.refused = "", frozenset()
    return Plane(view, stance), ""


def _chooser(cue: Any, now: status.CueStatus | None, region_key: int, rect: Any, scale: float) -> Chooser:
    key = (cue.uid, now.job_hash, now.problem, cue.score.active_section) if now else ()
    plane, notice = kept("plane", key, lambda: _plane(cue, now))
    is_stale = now is not None and now.state != status.FRESH
    is_playing = audition.is_under_way()

    def make() -> Chooser:
        try:
            return lay_out_chooser(rect, scale, plane, notice, is_stale=is_stale, is_playing=is_playing)
        except CuesmithError as error:
            return lay_out_chooser(rect, scale, None, str(error))

    def layout_key() -> tuple[Any, ...]:
        return (
            plane,
            plane and tuple(vars(plane.stance).values()),
            notice,
            rect,
            scale,
            is_stale,
            is_playing,
        )

    chooser = kept(("chooser", region_key), layout_key(), make)
    state.kept["chooser", region_key] = layout_key(), chooser  # laying out settles the stance
    return chooser


def lay_out(
    scene: bpy.types.Scene, view: Any, viewport: Viewport, region_key: int = 0, *, has_band: bool = True
) -> Screen:
    """`view` is a workspace's switches. Each part of the result is the same object until it changes."""
    outlines = read_cues(scene) if has_band and view.show_cues else []
    rows = kept(("rows", region_key), tuple(map(Same, outlines)), lambda: in_rows(outlines))
    band = kept(("band", region_key), (viewport, Same(rows)), lambda: lay_out_band(viewport, rows))
    cue, lane, chooser = active_cue(scene), None, None
    now = status_cache.cue_status(scene, cue) if cue else None
    if view.show_tempo and cue and now and cue.source in NOTE_SOURCES:
        key = (Same(now), state.edit_count, cue.active_tempo_point_index)
        if tempos := kept("tempos", key, lambda: cue_tempos(cue, now)):
            lane = lay_out_lane(viewport, tempos, band.bottom, preference("tempo_height"), state.held_range)
    if view.show_chooser:
        top = Screen(band, lane, None).bottom
        rect = chooser_rect(viewport, top, view.chooser_size[:], view.chooser_offset[:])
        chooser = _chooser(cue, now, region_key, rect, viewport.scale)
    return Screen(band, lane, chooser)


def screen_in(context: bpy.types.Context) -> Screen | None:
    """None outside a timeline, and where Cuesmith shows nothing."""
    scene = compat.sequencer_scene(context) if is_timeline(context) else None
    if scene is None or format_problem(scene):
        return None
    view, has_band = context.workspace.cuesmith, context.space_data.show_overlays
    if not (
        view.show_chooser or (scene.cuesmith.cues and (view.show_tempo or (has_band and view.show_cues)))
    ):
        return None
    has_markers = context.space_data.show_markers and bool(scene.timeline_markers)
    viewport = Viewport.of(context.area, context.region, has_markers=has_markers)
    return lay_out(scene, view, viewport, context.region.as_pointer(), has_band=has_band)
