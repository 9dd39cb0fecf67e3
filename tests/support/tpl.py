"""Playing TPL in tests. The tempo is 60 bpm, so a second is a beat."""

from cuesmith.addon.engine.timing.tempo import TempoCurve
from cuesmith.addon.engine.tpl.events import Input
from cuesmith.addon.engine.tpl.parser import parse_script
from cuesmith.addon.engine.tpl.performance import Stage, play_script


def play(text, *inputs, **stage):
    """The score. Each input is (seconds, name, *parameters)."""
    stage.setdefault("tempo", TempoCurve.constant(60))
    happenings = [Input(seconds, name, tuple(values)) for seconds, name, *values in inputs]
    return play_script(parse_script(text), Stage(**stage), happenings)


def rows(score):
    """(start, length, pitch) of each note."""
    return sorted(note[:3] for note in score.notes)


def played(text, *inputs, **stage):
    return rows(play(text, *inputs, **stage))


def pitches(text, *inputs, **stage):
    return [pitch for _, _, pitch in played(text, *inputs, **stage)]
