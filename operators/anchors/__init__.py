"""Operators on anchors and hits."""

from .anchor_attach import CUESMITH_OT_anchor_attach
from .anchor_jump import CUESMITH_OT_anchor_jump
from .anchor_relink import CUESMITH_OT_anchor_relink
from .hit_add import CUESMITH_OT_hit_add
from .hit_remove import CUESMITH_OT_hit_remove
from .hits_from_cuts import CUESMITH_OT_hits_from_cuts
from .hits_from_keyframes import CUESMITH_OT_hits_from_keyframes
from .hits_from_markers import CUESMITH_OT_hits_from_markers
from .hits_from_motion import CUESMITH_OT_hits_from_motion
from .hits_from_shots import CUESMITH_OT_hits_from_shots

CLASSES = (
    CUESMITH_OT_anchor_attach,
    CUESMITH_OT_anchor_jump,
    CUESMITH_OT_anchor_relink,
    CUESMITH_OT_hit_add,
    CUESMITH_OT_hit_remove,
    CUESMITH_OT_hits_from_cuts,
    CUESMITH_OT_hits_from_keyframes,
    CUESMITH_OT_hits_from_markers,
    CUESMITH_OT_hits_from_motion,
    CUESMITH_OT_hits_from_shots,
)
