"""Lists of named items in a .blend: finding, naming and removing them, and reading their stored data."""

import json
from collections.abc import Container
from functools import lru_cache
from typing import Any

from ..engine.errors import CuesmithError
from ..engine.suggest import did_you_mean
from .animation import forget_item


def active_item(items: Any, index: int) -> Any | None:
    return items[index] if 0 <= index < len(items) else None


def find_item(items: Any, name: str, what: str) -> Any:
    """The item called `name`. `what` is the word for it in the error."""
    item = items.get(name)
    if item is None:
        raise CuesmithError(f"There is no {what} called '{name}'.{did_you_mean(name, items.keys())}")
    return item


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
