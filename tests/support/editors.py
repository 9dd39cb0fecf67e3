"""The editors over a timeline of a given size, with no window."""

import bpy

from cuesmith.addon import api
from cuesmith.addon.host import status_cache
from cuesmith.addon.host.cues import active_cue
from cuesmith.addon.host.editors import memory, screen
from cuesmith.addon.host.editors.viewport import Viewport
from cuesmith.addon.host.pixels import Rect
from cuesmith.operators.chooser.actions import perform
from cuesmith.operators.overlay.base import Pointed

PAPER_BEATS = {"a": 1, "b": 2, "c": 1, "d": 4}


def add_click_cue(scene, expression, seconds, *, beats=PAPER_BEATS, slack=None, **options):
    """From frame 0, at 24 fps. Each motif is one click, and rests."""
    for name, count in beats.items():
        if name not in scene.cuesmith.motifs:
            api.add_motif(scene, name, "C4:q" + " r:q" * (count - 1), instrument="click")
    cue = api.add_cue(scene, "Cue", **{"start": 0, "end": seconds * 24, "expression": expression} | options)
    if slack is not None:
        cue.score.use_tolerances, cue.score.shorter_seconds, cue.score.longer_seconds = True, slack, slack
    return cue


def switches(**values):
    view = bpy.context.workspace.cuesmith
    for name, value in values.items():
        setattr(view, name, value)
    return view


def shown(scene, *, first_frame=-10, pixels_per_frame=4.0, size=(1400, 600), scale=1.0):
    """What a redraw after an edit would show."""
    status_cache.forget_statuses()
    memory.note_edit()
    return screen.lay_out(
        scene, switches(), Viewport(Rect(0, 0, *size), first_frame, pixels_per_frame, scale)
    )


def chooser_of(scene, **options):
    switches(show_chooser=True)
    return shown(scene, **options).chooser


def act(scene, *action, **options):
    """Do what a button or a key of RepChooser does, and give RepChooser as it is then."""
    switches(show_chooser=True)
    before = shown(scene, **options)
    perform(bpy.context, Pointed(scene, active_cue(scene), before, 0, 0, None, before.chooser), action)
    return shown(scene, **options).chooser
