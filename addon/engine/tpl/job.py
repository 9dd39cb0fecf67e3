"""The notes of a TPL cue. Its job["source"] holds:

script          the text; "_name" is what errors call it
instrument      of the notes that name none
beats_per_bar
tempo           [[seconds, bpm], ...]
events          [[seconds, event, name], ...]: markers and cuts. Hits come from job["hits"]
properties      [{"name", "values": [[seconds, value from then on], ...], "keys": [[seconds, value], ...]}]
performer       None, or {"file": a file reference, "follows_tempo"}
motifs, templates
"""

from collections.abc import Mapping
from fractions import Fraction

from ..job import Job, job_seconds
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


def check(job: Job, motifs: Mapping[str, Motif]) -> None:
    """Raise the first of the mistakes that show without playing."""
    Performance(_script(job), _stage(job, motifs))


def _script(job: Job) -> Script:
    return parse_script(job["source"]["script"], job["source"].get("_name", ""))


def _stage(job: Job, motifs: Mapping[str, Motif]) -> Stage:
    source = job["source"]
    return Stage(
        tempo=TempoCurve(source["tempo"]),
        seconds=job_seconds(job),
        seed=job["seed"],
        instrument=source["instrument"],
        motifs=motifs,
        templates=[template["name"] for template in source.get("templates", ())],
        properties={watched["name"]: watched["values"][0][1] for watched in source.get("properties", ())},
    )


def _inputs(job: Job) -> list[Input]:
    """At one time: property changes first, so that an event's answer reads the new values."""
    source = job["source"]
    properties = source.get("properties", ())
    inputs = [
        Input(seconds, name, (watched["name"], value))
        for name, key in ((PROPERTY_CHANGE, "values"), ("keyframe", "keys"))
        for watched in properties
        for seconds, value in watched[key]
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
