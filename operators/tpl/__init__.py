from .script_add import CUESMITH_OT_script_add
from .script_check import CUESMITH_OT_script_check
from .script_property_add import CUESMITH_OT_script_property_add
from .script_property_remove import CUESMITH_OT_script_property_remove
from .script_show import CUESMITH_OT_script_show

CLASSES = (
    CUESMITH_OT_script_add,
    CUESMITH_OT_script_check,
    CUESMITH_OT_script_property_add,
    CUESMITH_OT_script_property_remove,
    CUESMITH_OT_script_show,
)
