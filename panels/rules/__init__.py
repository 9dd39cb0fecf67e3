"""Panels for rules."""

from .results import CUESMITH_UL_rule_results
from .rules import CUESMITH_MT_rule_presets, CUESMITH_PT_rules, CUESMITH_PT_rules_search

CLASSES = (CUESMITH_UL_rule_results, CUESMITH_MT_rule_presets, CUESMITH_PT_rules, CUESMITH_PT_rules_search)
