"""Lists of named items in a .blend: adding, finding, naming and removing them, and their stored data."""

import json
from collections.abc import Container, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from ..engine.errors import CuesmithError
from ..engine.suggest import did_you_mean
from .animation import forget_item
from .values import assign

_ROOM_ITEMS = 150


def active_item(items: Any, index: int) -> Any | None:
    return items[index] if 0 <= index < len(items) else None


def find_item(items: Any, item: Any, what: str) -> Any:
    """One of `items`, given itself or its name. `what` is the word for it in the error."""
    if isinstance(item, str):
        if (found := items.get(item)) is None:
            raise CuesmithError(f"There is no {what} called '{item}'.{did_you_mean(item, items.keys())}")
        return found
    if not hasattr(type(item), "bl_rna"):
        raise CuesmithError(f"Give a {what} or its name, not {item!r}.")
    # Nothing is read from it: it may point at memory that its list has given up.
    if item not in items.values():
        raise CuesmithError(
            f"That is not a {what} of this list, or the list has changed since it was taken. Give its name."
        )
    return item


def _make_room(items: Any) -> None:
    """Have Blender allot a long list at once.

    It moves a list each time that outgrows its room, first at the fifth item, and a script that kept an
    earlier item then writes to freed memory. A list that shrinks by less than 200 keeps its room.
    """
    count = len(items)
    for _ in range(count, _ROOM_ITEMS):
        items.add()
    for index in reversed(range(count, _ROOM_ITEMS)):
        items.remove(index)


@contextmanager
def new_item(items: Any, **values: Any) -> Iterator[Any]:
    """Add an item with these properties. It is taken out again if one is refused, or the block fails."""
    _make_room(items)
    item = items.add()
    try:
        assign(item, **values)
        yield item
    except BaseException:
        items.remove(len(items) - 1)
        raise


def unique_name(name: str, taken: Container[str], *, separator: str = " ") -> str:
    """`name`, or else the first of "name 2", "name 3" and so on that is free."""
    number, candidate = 1, name
    while candidate in taken:
        number += 1
        candidate = f"{name}{separator}{number}"
    return candidate


def remove_item(owner: Any, list_name: str, index: int, *, active_name: str = "") -> None:
    """Remove one item. Keyframes stay with the items they were set on, and the active index stays valid."""
    items = getattr(owner, list_name)
    forget_item(owner, list_name, index)
    items.remove(index)
    if active_name:
        active = getattr(owner, active_name)
        setattr(owner, active_name, max(0, min(active - (active > index), len(items) - 1)))


@lru_cache(maxsize=512)
def stored_json(text: str) -> dict[str, Any]:
    """What a JSON property holds; nothing if it is empty. The result is shared, so leave it as it is."""
    try:
        return dict(json.loads(text or "{}"))
    except (ValueError, TypeError):
        raise CuesmithError("Some of the cue's stored data is damaged. Add the cue anew.") from None
