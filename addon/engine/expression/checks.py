"""The rules that a tree must keep beyond its grammar."""

from ..errors import LimitError, TextError
from .lengths import length_ticks
from .nodes import Alternatives, Cycle, HitMark, Layers, Node, Play, Repeat, Series, Transform

MAX_MOTIFS_PLAYED = 200_000


def check_tree(tree: Node, text: str) -> None:
    for node in tree.walk():
        _check_node(node, text)
    _check_steps(tree, text)
    if _most_fixed_playings(tree) > MAX_MOTIFS_PLAYED:
        raise LimitError(f"An expression can play {MAX_MOTIFS_PLAYED:,} motifs at most.")


def _check_node(node: Node, text: str) -> None:
    is_reversed = isinstance(node, Transform) and node.function == "reverse"
    if (is_reversed or isinstance(node, Repeat | Alternatives | Cycle)) and node.has_hits:
        hit = next(inner for inner in node.walk() if isinstance(inner, HitMark))
        reason = "A hit happens once, so it cannot be inside a repeat, an alternative, a cycle or a reverse."
        raise TextError.at(reason, text, hit.start)
    if isinstance(node, Cycle):
        for variant in node.children:
            if variant.unknowns or variant.fills:
                reason = "A variant of a cycle needs a fixed length. Repeat the whole cycle: cycle(a b)*."
                raise TextError.at(reason, text, variant.start)
    if isinstance(node, Series | Repeat):
        fillers = [child for child in node.children if child.fills]
        if len(fillers) > (1 if isinstance(node, Series) else 0):
            reason = "A layer after & is filled by one open repeat. Give this one a fixed count, such as {2}."
            raise TextError.at(reason, text, fillers[-1].start)


def _check_steps(node: Node, text: str) -> None:
    """Refuse cycles and steps that no repeat drives, as they would silently do nothing."""
    if isinstance(node, Repeat) and node.counts_passes:
        return
    if isinstance(node, Cycle):
        raise TextError.at("A cycle moves on with each repeat: write cycle(a b)*.", text, node.start)
    if isinstance(node, Transform) and node.is_stepwise:
        reason = f"Steps move on with each repeat, so the repeat goes outside: {node.function}(a, step 1)*."
        raise TextError.at(reason, text, node.start)
    for child in node.children:
        _check_steps(child, text)


def _most_fixed_playings(node: Node) -> int:
    if isinstance(node, Play):
        return 1
    playings = sum(map(_most_fixed_playings, node.children))
    return playings * max(node.min, 1) if isinstance(node, Repeat) else playings


def changes_length(node: Node, unit: int) -> bool:
    """Whether `node` may last longer on one pass than on another."""
    if not node.varies:
        return False
    if isinstance(node, Transform) and node.function == "stretch" and node.is_stepwise:
        return True
    if isinstance(node, Cycle) and len({length_ticks(each, (), 0, unit) for each in node.children}) > 1:
        return True
    children = node.children[:1] if isinstance(node, Layers) and node.follows_first else node.children
    return any(changes_length(child, unit) for child in children)
