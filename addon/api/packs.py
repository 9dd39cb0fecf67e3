"""Scripting: scoring a cut with a pack, and keeping packs."""

from ..host.packs.library import install_pack, list_packs
from ..host.packs.scoring import score_cut

__all__ = ["install_pack", "list_packs", "score_cut"]
