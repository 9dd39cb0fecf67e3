"""Operators for instruments, audio loops and the mix."""

from .dialogue_mark import CUESMITH_OT_dialogue_mark
from .dialogue_select import CUESMITH_OT_dialogue_select
from .loop_add import CUESMITH_OT_loop_add
from .loop_from_strip import CUESMITH_OT_loop_from_strip
from .loudness_measure import CUESMITH_OT_loudness_measure
from .soundfont_choose import CUESMITH_OT_soundfont_choose
from .voices_list import CUESMITH_OT_voices_list

CLASSES = (
    CUESMITH_OT_dialogue_mark,
    CUESMITH_OT_dialogue_select,
    CUESMITH_OT_loop_add,
    CUESMITH_OT_loop_from_strip,
    CUESMITH_OT_loudness_measure,
    CUESMITH_OT_soundfont_choose,
    CUESMITH_OT_voices_list,
)
