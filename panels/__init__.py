"""The sidebar and the overlays, a folder for each feature. They only draw."""

from . import anchors, cues, exchange, mixing, motifs, overlay, packs, rules, score, sonograph, tapestry, tpl

MODULES = (overlay, packs, cues, score, tpl, sonograph, tapestry, anchors, motifs, rules, mixing, exchange)
