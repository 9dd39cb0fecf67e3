"""What the editors remember between redraws. Registration needs only this; the rest loads on first use."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

import bpy
from bpy.app.handlers import persistent

if TYPE_CHECKING:
    from .plane import Stance

_Made = TypeVar("_Made")
_MAX_KEPT = 64


@dataclass
class State:
    """What is neither saved nor undone."""

    pointer: tuple[int, float, float] | None = None
    """The region that it is in, and its place there, while it is on something of Cuesmith's."""
    held_range: tuple[float, float] | None = None
    """The tempos in view, while a point is dragged."""
    stances: dict[tuple[str, str, str], "Stance"] = field(default_factory=dict)
    kept: dict[Any, tuple[Any, Any]] = field(default_factory=dict)
    reading_seconds: float = 0.0
    edit_count: int = 0
    """Names, locks and the places of stale strips are drawn, but are no part of a cue's status."""


state = State()


@persistent
def note_edit(*arguments: Any) -> None:
    state.edit_count += 1


@persistent
def forget(*arguments: Any) -> None:
    vars(state).update(vars(State()))


def register() -> None:
    bpy.app.handlers.depsgraph_update_post.append(note_edit)
    bpy.app.handlers.load_post.append(forget)


def unregister() -> None:
    bpy.app.handlers.depsgraph_update_post.remove(note_edit)
    bpy.app.handlers.load_post.remove(forget)
    forget()


def kept(name: Any, key: tuple[Any, ...], make: Callable[[], _Made]) -> _Made:
    """What `make` gave last time, until `key` changes."""
    last = state.kept.get(name)
    if last is None or last[0] != key:
        if len(state.kept) > _MAX_KEPT:  # those of regions that are gone
            state.kept.clear()
        last = state.kept[name] = key, make()
    return last[1]


class Same:
    """In a key, this is equal only for the very same object, however much that holds."""

    def __init__(self, held: object) -> None:
        self.held = held

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and other.held is self.held


def is_timeline(context: bpy.types.Context) -> bool:
    area, region = context.area, context.region
    return bool(area and region and area.type == "SEQUENCE_EDITOR" and region.type == "WINDOW")
