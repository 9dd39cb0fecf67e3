"""Scripting: scoring a cut with a pack, keeping packs, and editing a motif note by note."""

from ..engine.score.model import Note
from ..host.motifs import built_motif as motif_notes
from ..host.packs.library import install_pack, list_packs
from ..host.packs.library import user_folder as packs_folder
from ..host.packs.saving import save_pack
from ..host.packs.scoring import score_cut
from ..host.piano_roll.storing import set_motif_notes

__all__ = [
    "Note",
    "install_pack",
    "list_packs",
    "motif_notes",
    "packs_folder",
    "save_pack",
    "score_cut",
    "set_motif_notes",
]
