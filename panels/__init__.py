"""The sidebar and the overlays, a folder for each feature. They only draw."""

from . import anchors, cues, exchange, mixing, motifs, rules, score, sonograph, tapestry, tpl

MODULES = (cues, score, tpl, sonograph, tapestry, anchors, motifs, rules, mixing, exchange)
