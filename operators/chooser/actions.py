"""Carries out what a button or a key of RepChooser stands for."""

from collections.abc import Iterable

import bpy

from ...addon.engine.expression.nodes import Counts
from ...addon.host import audition, jobs
from ...addon.host.editors.chooser import Chooser
from ...addon.host.editors.chooser_controls import Action
from ...addon.host.editors.choosing import choose_first
from ...addon.host.editors.plane import Plane
from ..overlay.base import Pointed, edited


def perform(context: bpy.types.Context, pointed: Pointed, action: Action) -> None:
    chooser = pointed.editor
    plane = chooser.plane
    if action == ("close",):
        context.workspace.cuesmith.show_chooser = False
    elif plane is not None:
        plane.stance.message = ""
        try:
            _perform(pointed, chooser, plane, action)
        except RuntimeError as error:  # how a called operator's report arrives
            plane.stance.message = str(error).removeprefix("Error: ").strip()
    jobs.redraw_sequencers()


def _perform(pointed: Pointed, chooser: Chooser, plane: Plane, action: Action) -> None:
    def choose(candidates: Iterable[Counts]) -> None:
        if choose_first(pointed.scene, pointed.cue, plane, candidates):
            edited("Choose Arrangement")

    match action:
        case ("pick", counts):
            choose([counts])
        case ("move", by):
            choose(plane.move(by))
        case ("step", part, by) if part is not None:
            if part in plane.other_axes:
                plane.stance.third = part
            choose(plane.step(part, by))
        case ("best",):
            choose(solution.counts for solution in plane.view.best)
        case ("turn", part, is_across):
            plane.turn(part, is_across=is_across)
        case ("turn to next", by, is_across):
            plane.turn_to_next(by, is_across=is_across)
        case ("third",) if plane.stance.third is not None:
            plane.take_next_third()
            plane.stance.first_part = plane.view.section.unknowns.index(plane.stance.third)
        case ("scroll", by) if chooser.window:
            plane.scroll(chooser.window, by)
        case ("parts", by):
            plane.stance.first_part += by
        case ("section", by) if 0 <= plane.view.section.index + by < len(plane.view.plan.sections):
            pointed.cue.score.active_section = plane.view.section.index + by + 1
            edited("Pick Section")
        case ("listen", *other):
            _listen(plane, *other)
        case ("update",):
            bpy.ops.cuesmith.cues_update("EXEC_DEFAULT", True, scope="ACTIVE")


def _listen(plane: Plane, counts: Counts | None = None) -> None:
    """Asking again for what is being heard stops it. Asking for another plays that one."""
    stance = plane.stance
    if audition.is_under_way() and counts in (None, stance.heard):
        audition.stop()
    elif plane.view.best:
        stance.heard = counts or plane.centre
        bpy.ops.cuesmith.solution_audition(counts=" ".join(map(str, stance.heard)))
