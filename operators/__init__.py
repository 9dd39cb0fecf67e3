"""Operators, a folder for each feature. They poll, read, call the host, and report."""

from . import (
    anchors,
    chooser,
    cues,
    exchange,
    mixing,
    motifs,
    overlay,
    packs,
    piano_roll,
    rules,
    score,
    sonograph,
    tapestry,
    tempo,
    tpl,
)

MODULES = (
    packs,
    cues,
    motifs,
    score,
    tempo,
    anchors,
    mixing,
    exchange,
    sonograph,
    tapestry,
    tpl,
    rules,
    chooser,
    overlay,
    piano_roll,
)
