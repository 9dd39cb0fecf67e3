"""Operators for rules."""

from .result_audition import CUESMITH_OT_result_audition
from .result_keep import CUESMITH_OT_result_keep
from .rules_compose import CUESMITH_OT_rules_compose
from .rules_stop import CUESMITH_OT_rules_stop
from .rules_text_add import CUESMITH_OT_rules_text_add

CLASSES = (
    CUESMITH_OT_rules_compose,
    CUESMITH_OT_rules_stop,
    CUESMITH_OT_rules_text_add,
    CUESMITH_OT_result_audition,
    CUESMITH_OT_result_keep,
)
