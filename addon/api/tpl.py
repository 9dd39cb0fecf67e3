"""Scripting: TPL cues and motifs."""

from ..host.tpl.editing import add_tpl_cue, add_tpl_motif, add_tpl_property, remove_tpl_property
from ..host.tpl.examples import example_summaries as tpl_examples
from ..host.tpl.examples import new_script_from_example as add_tpl_example

__all__ = [
    "add_tpl_cue",
    "add_tpl_example",
    "add_tpl_motif",
    "add_tpl_property",
    "remove_tpl_property",
    "tpl_examples",
]
