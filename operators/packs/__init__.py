"""Operators for scoring a cut with a pack, and for keeping packs."""

from .cut_score import CUESMITH_OT_cut_score
from .pack_audition import CUESMITH_OT_pack_audition
from .pack_choose import CUESMITH_OT_pack_choose
from .pack_install import CUESMITH_OT_pack_install
from .pack_save import CUESMITH_OT_pack_save
from .packs_folder_open import CUESMITH_OT_packs_folder_open

CLASSES = (
    CUESMITH_OT_cut_score,
    CUESMITH_OT_pack_choose,
    CUESMITH_OT_pack_audition,
    CUESMITH_OT_pack_save,
    CUESMITH_OT_pack_install,
    CUESMITH_OT_packs_folder_open,
)
