"""A search as a task of JSON data, for a child process."""

from pathlib import Path
from typing import Any

from ..errors import CuesmithError
from ..job import Progress
from ..motifs import build_motifs
from ..score.model import Motif
from ..score.notation_writer import motif_to_text
from ..suggest import did_you_mean
from .language.script import build_problem
from .problem import Problem
from .search.solve import solve


def described_problem(description: dict[str, Any]) -> Problem:
    """From "text", "name", "settings", and "motifs" as a job describes them."""
    motifs = build_motifs(description["motifs"])

    def motif_named(name: str) -> Motif:
        if name not in motifs:
            raise CuesmithError(f"There is no motif '{name}'.{did_you_mean(name, motifs)}")
        return motifs[name]

    return build_problem(
        description["text"],
        name=description["name"],
        settings=description["settings"],
        motif_named=motif_named,
    )


def search(arguments: dict[str, Any], progress: Progress) -> dict[str, Any]:
    """Once the file at "stop_path" exists, the search ends with what it has."""
    outcome = solve(
        described_problem(arguments["problem"]),
        progress=progress,
        cancelled=Path(arguments["stop_path"]).exists,
        **arguments["options"],
    )
    if not outcome.results:
        raise CuesmithError(outcome.failure())
    results = [
        {
            "text": motif_to_text(result.motif),
            "cost": float(result.cost),
            "broken_wishes": result.describe_broken_wishes(),
        }
        for result in outcome.results
    ]
    return {"results": results, "is_complete": outcome.is_complete}
