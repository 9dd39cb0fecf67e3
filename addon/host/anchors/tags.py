"""Tags by which markers and strips are recognised.

Blender copies tags to every piece of a split and to every duplicate. When an anchor's tag has come
to be shared, the one it means is given a further tag. The first tag thus names a whole family.
"""

import os
from collections.abc import Iterable
from typing import Any

TagIndex = dict[str, list[Any]]


def index_by_tag(items: Iterable[Any]) -> TagIndex:
    index: TagIndex = {}
    for item in items:
        if tags := item.cuesmith_tags:
            for tag in tags.split():
                if tag in index:
                    index[tag].append(item)
                else:
                    index[tag] = [item]
    return index


def own_tag(item: Any, index: TagIndex) -> str:
    """A tag that only `item` carries. If it has none, it is given one, and `index` is told."""
    tags = item.cuesmith_tags.split()
    if tags and index.get(tags[-1]) == [item]:
        return tags[-1]
    tag = os.urandom(6).hex()
    item.cuesmith_tags = " ".join([*tags, tag])
    index[tag] = [item]
    return tag
