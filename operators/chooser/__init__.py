"""RepChooser's clicks and keys."""

from .chooser_click import CUESMITH_OT_chooser_click
from .chooser_key import CUESMITH_OT_chooser_key
from .chooser_scroll import CUESMITH_OT_chooser_scroll

CLASSES = (CUESMITH_OT_chooser_click, CUESMITH_OT_chooser_key, CUESMITH_OT_chooser_scroll)
