"""The notes of a TPL cue. Its job["source"] holds:

script          the text; "_name" is what errors call it
instrument      of the notes that name none
beats_per_bar
tempo           [[seconds, bpm], ...]
events          [[seconds, event, name], ...]: markers and cuts. Hits come from job["hits"]
properties      [{"name", "values": [[seconds, value from then on], ...], "keys": [[seconds, value], ...]}]
                Where a "shape" stands for them in the hash, the values are under "_values"
performer       None, or {"file": a file reference, "follows_tempo"}
motifs, templates
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from ..job import Job, Progress, job_seconds
from ..motifs import job_motifs
from ..score.model import Marker, Metre, Motif, Piece, even_bars
from ..timing.tempo import TempoCurve
from .events import PROPERTY_CHANGE, Input
from .parser import parse_script
from .performance import Performance, Stage, play_script
from .performer import performed_inputs
from .tree import Script


def compose(job: Job, motifs: Mapping[str, Motif]) -> Piece:
    stage, inputs = _stage(job, motifs), _inputs(job)
    score = play_script(_script(job), stage, inputs)
    bars = even_bars(score.length_beats, Metre(job["source"].get("beats_per_bar", 4)))
    markers = dict.fromkeys(
        Marker(values[0], seconds)
        for seconds, name, values in inputs
        if name in ("marker", "hit") and seconds <= job_seconds(job)
    )
    return Piece(score._replace(bars=bars), stage.tempo, tuple(markers))


def check(job: Job) -> None:
    """Raise the first of the mistakes that show without playing."""
    Performance(_script(job), _stage(job, job_motifs(job)))


def try_out(arguments: dict[str, Any], progress: Progress) -> tuple[int, float]:
    """The task that plays `arguments["job"]` without sound. Gives its number of notes, and when they end."""
    score, tempo, _ = compose(arguments["job"], job_motifs(arguments["job"]))
    end_beats = max((note.start_beats + note.length_beats for note in score.notes), default=0)
    return len(score.notes), tempo.beats_to_seconds(float(end_beats))


def _script(job: Job) -> Script:
    return parse_script(job["source"]["script"], job["source"].get("_name", ""))


def _root_pitches(templates: Sequence[dict[str, Any]]) -> dict[str, float]:
    if not templates:
        return {}
    from ..tapestry.playable import Template

    return {spec["name"]: Template(spec).at("root_pitch") for spec in templates}


def _stage(job: Job, motifs: Mapping[str, Motif]) -> Stage:
    source = job["source"]
    return Stage(
        tempo=TempoCurve(source["tempo"]),
        seconds=job_seconds(job),
        seed=job["seed"],
        instrument=source["instrument"],
        motifs=motifs,
        templates=_root_pitches(source.get("templates", ())),
        properties={watched["name"]: _changes(watched)[0][1] for watched in source.get("properties", ())},
    )


def _changes(watched: dict[str, Any]) -> list[list[float]]:
    return watched.get("_values") or watched["values"]


def _inputs(job: Job) -> list[Input]:
    """At one time: property changes first, so that an event's answer reads the new values."""
    source = job["source"]
    properties = source.get("properties", ())
    inputs = [
        Input(seconds, PROPERTY_CHANGE, (watched["name"], value))
        for watched in properties
        for seconds, value in _changes(watched)
    ]
    inputs += [
        Input(seconds, "keyframe", (watched["name"], value))
        for watched in properties
        for seconds, value in watched["keys"]
    ]
    inputs += [Input(seconds, event, (name,)) for seconds, event, name in source.get("events", ())]
    inputs += [Input(float(Fraction(hit["seconds"])), "hit", (hit["name"],)) for hit in job.get("hits", ())]
    if performer := source.get("performer"):
        from ..exchange.midi_reader import read_midi

        tempo = TempoCurve(source["tempo"]) if performer["follows_tempo"] else None
        inputs += performed_inputs(read_midi(performer["file"]["_path"]), tempo)
    return sorted(
        (happening for happening in inputs if happening.seconds >= 0), key=lambda found: found.seconds
    )
