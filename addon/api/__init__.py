"""Cuesmith for scripts. Everything that the sidebar does can be done from here: see docs/scripting.md."""

from . import anchors, cues, exchange, mixing, packs, rules, sonograph, tapestry, tpl
from .anchors import *  # noqa: F403
from .cues import *  # noqa: F403
from .exchange import *  # noqa: F403
from .mixing import *  # noqa: F403
from .packs import *  # noqa: F403
from .rules import *  # noqa: F403
from .sonograph import *  # noqa: F403
from .tapestry import *  # noqa: F403
from .tpl import *  # noqa: F403

__all__ = [
    name
    for part in (anchors, cues, exchange, mixing, packs, rules, sonograph, tapestry, tpl)
    for name in part.__all__
]
