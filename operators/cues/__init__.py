"""Operators for cues as a whole."""

from . import auto_update
from .cue_add import CUESMITH_OT_cue_add
from .cue_audition import CUESMITH_OT_audition_stop, CUESMITH_OT_cue_audition
from .cue_remove import CUESMITH_OT_cue_remove
from .cues_update import CUESMITH_OT_cues_update
from .jobs_cancel import CUESMITH_OT_jobs_cancel
from .renders_clean_up import CUESMITH_OT_renders_clean_up

CLASSES = (
    CUESMITH_OT_cue_add,
    CUESMITH_OT_cue_remove,
    CUESMITH_OT_cue_audition,
    CUESMITH_OT_audition_stop,
    CUESMITH_OT_cues_update,
    CUESMITH_OT_jobs_cancel,
    CUESMITH_OT_renders_clean_up,
)
register, unregister = auto_update.register, auto_update.unregister
