"""Turns the motif descriptions of a job into notes, whichever way each is written."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from .audio.catalog import check_instrument
from .errors import CuesmithError
from .job import Job
from .score.model import Motif, Note

_LOOP_PITCH = 60


@lru_cache(maxsize=1024)
def _notes_motif(name: str, text: str, instrument: str) -> Motif:
    from .score.notation import parse_motif

    try:
        instrument = check_instrument(instrument)
    except CuesmithError as error:
        raise CuesmithError(f"Motif '{name}': {error}") from None
    return parse_motif(text, name=name, instrument=instrument)


def _loop_motif(name: str, beats: Fraction) -> Motif:
    return Motif(name, beats, (Note(Fraction(0), beats, _LOOP_PITCH, voice=name, instrument=f"loop:{name}"),))


def job_motifs(job: Job) -> dict[str, Motif]:
    """The motifs that a job brings with it."""
    return build_motifs(job["source"]["motifs"], seed=job["seed"])


def build_motifs(specs: Iterable[dict[str, Any]], *, seed: int = 0) -> dict[str, Motif]:
    """The motifs by name. Those written in TPL can call the ones that are not."""
    motifs = {}
    scripted = []
    for spec in specs:
        if spec["kind"] == "notes":
            motifs[spec["name"]] = _notes_motif(spec["name"], spec["text"], spec["instrument"])
        elif spec["kind"] == "loop":
            motifs[spec["name"]] = _loop_motif(spec["name"], Fraction(spec["beats"]))
        else:
            scripted.append(spec)
    if not scripted:
        return motifs
    from .tpl.motif import tpl_motif

    return motifs | {
        spec["name"]: tpl_motif(
            spec["script"],
            spec["call"],
            name=spec["name"],
            instrument=spec["instrument"],
            motifs=motifs,
            seed=seed,
        )
        for spec in scripted
    }
