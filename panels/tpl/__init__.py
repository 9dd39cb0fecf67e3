import bpy

from .examples import CUESMITH_MT_tpl_examples, CUESMITH_MT_tpl_templates, draw_templates_entry
from .script import CUESMITH_PT_tpl, CUESMITH_PT_tpl_performer, CUESMITH_PT_tpl_properties

CLASSES = (
    CUESMITH_MT_tpl_examples,
    CUESMITH_MT_tpl_templates,
    CUESMITH_PT_tpl,
    CUESMITH_PT_tpl_properties,
    CUESMITH_PT_tpl_performer,
)


def register() -> None:
    bpy.types.TEXT_MT_templates.append(draw_templates_entry)


def unregister() -> None:
    bpy.types.TEXT_MT_templates.remove(draw_templates_entry)
