"""The sidebar and the overlays, a folder for each feature. They only draw."""

from . import (
    anchors,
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
    tpl,
)

MODULES = (
    overlay,
    piano_roll,
    packs,
    cues,
    score,
    tpl,
    sonograph,
    tapestry,
    anchors,
    motifs,
    rules,
    mixing,
    exchange,
)
