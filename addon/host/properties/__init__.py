"""What Cuesmith stores in a .blend. Names and enum numbers in here are format 1: see host/migrations.py."""

from . import (
    analysis,
    anchor,
    cue,
    exchange,
    hit,
    mix,
    motif,
    packs,
    project,
    rules,
    score,
    sonograph,
    tapestry,
    templates,
    tpl,
    view,
)

# A group is registered before the groups that hold it.
MODULES = (
    anchor,
    exchange,
    hit,
    mix,
    score,
    tpl,
    sonograph,
    analysis,
    templates,
    tapestry,
    rules,
    packs,
    motif,
    cue,
    project,
    view,
)
