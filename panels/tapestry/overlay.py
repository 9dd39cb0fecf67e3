"""The analysis view: waveform, spectrogram and one frame's spectrum, with what was found drawn on them."""

from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host import compat
from ...addon.host.editors.memory import kept
from ...addon.host.tapestry.analysis import analysis_of, results_at_hand
from ...addon.host.tapestry.view import View, state, track_points, view_in
from ..canvas import Canvas, text_width, ui_scale, with_alpha
from .lane import round_times

_GROUND, _PANE = (0.09, 0.09, 0.1, 1.0), (0.03, 0.03, 0.04, 1.0)
_TEXT, _FAINT = (0.9, 0.9, 0.9, 1.0), (0.6, 0.6, 0.62, 1.0)
_WAVE, _TRACK, _ONSET = (0.45, 0.62, 0.8, 1.0), (0.2, 0.9, 1.0, 0.8), (0.4, 1.0, 0.4, 0.9)
_ACTIVE, _OUTSIDE = (1.0, 1.0, 1.0, 1.0), (0.0, 0.0, 0.0, 0.5)
_HZ_LABELS = {50: "50", 100: "100", 200: "200", 500: "500", 1000: "1k", 2000: "2k", 5000: "5k", 10_000: "10k"}
_HINTS = "Drag: analyse    Click: hear an event    Space: hear the selection    Wheel: zoom    Esc: close"
_MAX_SEGMENTS = 12_000
_SPECTRUM_FLOOR_DB = -110


def ground(view: View, label: str) -> Canvas:
    """All that lies under or beside the spectrogram."""
    canvas, scale = Canvas(), ui_scale()
    frame, wave, plot = view.frame, view.waveform, view.spectrogram
    canvas.rect(frame, _GROUND)
    canvas.rect(wave, _PANE)
    canvas.rect(view.spectrum, _PANE)
    canvas.text(label, wave.left, wave.top + 7 * scale, _TEXT)
    if text_width(label) + text_width(_HINTS) + 70 * scale < frame.width:
        canvas.text(_HINTS, view.spectrum.right, wave.top + 7 * scale, _FAINT, align=1)
    lows, highs = (view.pictures.waveform * (wave.height / 2 - 2) + wave.bottom + wave.height / 2).tolist()
    width = wave.width / len(lows)
    for column, (low, high) in enumerate(zip(lows, highs, strict=True)):
        canvas.rect((wave.left + column * width, low, wave.left + (column + 1) * width, high + 1), _WAVE)
    for hz, text in _HZ_LABELS.items():
        if hz < view.pictures.top_hz:
            canvas.text(text, plot.left - 5 * scale, view.y_at(hz) - 4 * scale, _FAINT, align=1, points=10)
    for seconds, text in round_times(view.seconds_at(plot.left), view.seconds_at(plot.right), plot.width):
        canvas.text(text, view.x_at(seconds), frame.bottom + 5 * scale, _FAINT, align=0.5, points=10)
    return canvas


def findings(scene: bpy.types.Scene, view: View) -> Canvas:
    """Tracks and transients, with the active event in white."""
    canvas, scale, analysis = Canvas(), ui_scale(), analysis_of(scene)
    plot, active = view.spectrogram, analysis.active_event_index
    shown = ((index, x, y, (x >= plot.left) & (x <= plot.right)) for index, x, y in track_points(scene, view))
    tracks = [(index, x[inside], y[inside]) for index, x, y, inside in shown if inside.sum() > 1]
    stride = 1 + sum(len(x) for _, x, _ in tracks) // _MAX_SEGMENTS
    for index, x, y in sorted(tracks, key=lambda track: track[0] == active):
        points = [*zip(x[:-1:stride].tolist(), y[:-1:stride].tolist(), strict=True), (x[-1], y[-1])]
        canvas.line(points, _PANE, (4.5 if index == active else 3) * scale)
        canvas.line(points, _ACTIVE if index == active else _TRACK, (2.5 if index == active else 1.3) * scale)
    for index, event in enumerate(analysis.events):
        left, right = view.x_at(event.start_seconds), min(view.x_at(event.end_seconds), plot.right)
        if event.kind == "TRANSIENT" and plot.left <= left <= plot.right:
            colour = _ACTIVE if index == active else _ONSET
            canvas.rect((left, plot.top, right, view.waveform.top), with_alpha(colour, 0.25))
            canvas.rect((left - scale, plot.bottom, left, view.waveform.top), colour)
    return canvas


def cursors(analysis: Any, view: View) -> Canvas:
    """The selection, and the spectrum of the frame under the pointer beside the threshold for peaks."""
    canvas, scale, plot, side = Canvas(), ui_scale(), view.spectrogram, view.spectrum
    left, right = (
        min(max(view.x_at(s), plot.left), plot.right) for s in (analysis.start_seconds, analysis.end_seconds)
    )
    low, high = view.y_at(analysis.low_hz), view.y_at(analysis.high_hz)
    canvas.rect((plot.left, plot.bottom, left, view.waveform.top), _OUTSIDE)
    canvas.rect((right, plot.bottom, plot.right, view.waveform.top), _OUTSIDE)
    canvas.rect((left, plot.bottom, right, low), _OUTSIDE)
    canvas.rect((left, high, right, plot.top), _OUTSIDE)
    canvas.outline((left, low, right, high), with_alpha(_TEXT, 0.8), scale)

    x = view.x_at(state.pointer_seconds) if state.pointer_seconds is not None else (left + right) / 2
    seconds = view.seconds_at(x)
    canvas.rect(
        (view.x_at(seconds), plot.bottom, view.x_at(seconds) + scale, plot.top), with_alpha(_TEXT, 0.35)
    )

    def x_of(level_db: float) -> float:
        return side.left + side.width * min(max(1 - level_db / _SPECTRUM_FLOOR_DB, 0), 1)

    levels = view.pictures.spectrum_db(seconds).tolist()
    height = side.height / len(levels)
    for row, level_db in enumerate(levels):
        y = side.bottom + row * height
        canvas.rect(
            (side.left, y, x_of(level_db), y + height), _WAVE if low <= y <= high else with_alpha(_WAVE, 0.35)
        )
    threshold = x_of(analysis.threshold_db)
    canvas.rect((threshold, side.bottom, threshold + scale, side.top), _TRACK)
    canvas.text(f"Spectrum at {seconds:.2f} s", side.left, side.top + 6 * scale, _FAINT, points=10)
    canvas.text(
        f"{_SPECTRUM_FLOOR_DB}", side.left + 14 * scale, view.frame.bottom + 5 * scale, _FAINT, points=10
    )
    canvas.text("0 dB", side.right, view.frame.bottom + 5 * scale, _FAINT, align=1, points=10)
    return canvas


def _texture(pixels: Any) -> Any:
    import gpu

    # Blender takes a texture for linear light.
    data = gpu.types.Buffer("FLOAT", pixels.size, pixels.ravel() ** 2.2)
    return gpu.types.GPUTexture(pixels.shape[1::-1], format="RGBA16F", data=data)


def draw_analysis() -> None:
    context = bpy.context
    scene = compat.sequencer_scene(context)
    if not state.is_open or scene is None:
        return
    from gpu_extras.presets import draw_texture_2d

    analysis = analysis_of(scene)
    try:
        view = view_in(scene, context.area, context.region)
    except CuesmithError:
        return  # the operator reports it, and closes the view
    plot = view.spectrogram
    kept("analysis ground", (view, analysis.label), lambda: ground(view, analysis.label)).draw()
    texture = kept("analysis texture", (view.pictures,), lambda: _texture(view.pictures.spectrogram))
    draw_texture_2d(texture, (plot.left, plot.bottom), plot.width, plot.height)
    cursors(analysis, view).draw()
    key = (view, results_at_hand(scene), analysis.request_json, analysis.active_event_index)
    kept("analysis findings", key, lambda: findings(scene, view)).draw()
