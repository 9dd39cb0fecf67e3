"""Operators for gap fills, the analysis, templates and the layers of tapestry cues."""

from ...addon.host.tapestry import live
from ...addon.host.tapestry.view import state
from .analysis_view import CUESMITH_OT_analysis_view
from .gaps_fill import CUESMITH_OT_gaps_fill
from .layer_add import CUESMITH_OT_layer_add, CUESMITH_OT_layer_remove
from .member_add import CUESMITH_OT_member_add, CUESMITH_OT_member_remove
from .member_drag import CUESMITH_OT_member_drag
from .member_key import CUESMITH_OT_member_key
from .part_keep import CUESMITH_OT_part_audition, CUESMITH_OT_part_keep
from .recording_analyse import CUESMITH_OT_recording_analyse
from .recording_load import (
    CUESMITH_OT_recording_from_background,
    CUESMITH_OT_recording_from_file,
    CUESMITH_OT_recording_from_strip,
)
from .scripts_allow import CUESMITH_OT_scripts_allow
from .table_load import CUESMITH_OT_table_load
from .template_add import CUESMITH_OT_template_add
from .template_audition import CUESMITH_OT_tapestry_audition, CUESMITH_OT_template_audition
from .template_copy import CUESMITH_OT_template_copy
from .template_remove import CUESMITH_OT_template_remove
from .template_script_show import CUESMITH_OT_template_script_show
from .templates_share import CUESMITH_OT_templates_export, CUESMITH_OT_templates_import

CLASSES = (
    CUESMITH_OT_gaps_fill,
    CUESMITH_OT_recording_from_strip,
    CUESMITH_OT_recording_from_file,
    CUESMITH_OT_recording_from_background,
    CUESMITH_OT_recording_analyse,
    CUESMITH_OT_analysis_view,
    CUESMITH_OT_part_audition,
    CUESMITH_OT_part_keep,
    CUESMITH_OT_template_add,
    CUESMITH_OT_template_copy,
    CUESMITH_OT_template_remove,
    CUESMITH_OT_template_script_show,
    CUESMITH_OT_template_audition,
    CUESMITH_OT_templates_import,
    CUESMITH_OT_templates_export,
    CUESMITH_OT_member_add,
    CUESMITH_OT_member_remove,
    CUESMITH_OT_member_drag,
    CUESMITH_OT_member_key,
    CUESMITH_OT_table_load,
    CUESMITH_OT_layer_add,
    CUESMITH_OT_layer_remove,
    CUESMITH_OT_tapestry_audition,
    CUESMITH_OT_scripts_allow,
)


def unregister() -> None:
    live.stop()
    state.owner = None
