"""The list of cues, and the state and range of the active one."""

from .cue_list import CUESMITH_MT_cues, CUESMITH_UL_cues
from .cues import CUESMITH_PT_changes, CUESMITH_PT_cues, CUESMITH_PT_notice, CUESMITH_PT_range

CLASSES = (
    CUESMITH_UL_cues,
    CUESMITH_MT_cues,
    CUESMITH_PT_notice,
    CUESMITH_PT_cues,
    CUESMITH_PT_range,
    CUESMITH_PT_changes,
)
