"""Operators, a folder for each feature. They poll, read, call the host, and report."""

from . import anchors, cues, exchange, mixing, motifs, rules, score, sonograph, tapestry, tempo, tpl

MODULES = (cues, motifs, score, tempo, anchors, mixing, exchange, sonograph, tapestry, tpl, rules)
