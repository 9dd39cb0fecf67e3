"""Recognising an F-curve after its bone or shape key is renamed, or its action is swapped for a copy.

A rename rewrites the curve's path, and shape keys cannot be tagged. So an anchor remembers the other
curves that its own could be mistaken for, and accepts only a path that was not among them.
"""

import zlib

import bpy

from .curves import Curve, path_pattern
from .records import Record


def sibling_digests(curves: list[Curve], curve: Curve) -> tuple[tuple[int, int], ...]:
    siblings = _same_channel(curves, curve.data_path, curve.array_index)
    others = (
        other for other in siblings if other.action == curve.action and other.data_path != curve.data_path
    )
    return tuple(sorted({(_path_digest(other), other.digest) for other in others}))


def find_curves(curves: list[Curve], action: bpy.types.Action | None, record: Record) -> list[Curve]:
    """The anchor's curve, once for each way its action is played. Empty if it is gone."""
    data_path, array_index = record.data_path, record.array_index
    at_path = [curve for curve in curves if curve.data_path == data_path and curve.array_index == array_index]
    found = [curve for curve in at_path if curve.action == action]
    if found and found[0].digest == record.keys_digest:
        return found
    if all(curve.action != action for curve in curves):
        # A copy of the action has the same values, though it may have been retimed since.
        return [curve for curve in at_path if set(record.key_values) <= {value for _, value in curve.keys}]
    siblings = [curve for curve in _same_channel(curves, data_path, array_index) if curve.action == action]
    known = dict(record.siblings)
    if found and found[0].digest not in known.values():
        return found
    # The path is gone, or it now has the keys of another bone, as after flipping left and right names.
    renamed = [
        curve
        for curve in siblings
        if curve.digest == record.keys_digest and known.get(_path_digest(curve)) != curve.digest
    ]
    if not found:
        unknown = [curve for curve in siblings if _path_digest(curve) not in known]
        renamed = (
            [curve for curve in unknown if curve in renamed]
            or renamed
            or _edited_too(unknown, siblings, known)
        )
    return renamed if len({curve.data_path for curve in renamed}) == 1 else found


def _edited_too(unknown: list[Curve], siblings: list[Curve], known: dict[int, int]) -> list[Curve]:
    """The curves under new names that are not one of the known siblings renamed."""
    present = {_path_digest(curve) for curve in siblings}
    missing = {digest for path, digest in known.items() if path not in present}
    if not missing <= {curve.digest for curve in unknown}:
        return []
    return [curve for curve in unknown if curve.digest not in missing]


def _same_channel(curves: list[Curve], data_path: str, array_index: int) -> list[Curve]:
    pattern = path_pattern(data_path)
    return [c for c in curves if c.array_index == array_index and path_pattern(c.data_path) == pattern]


def _path_digest(curve: Curve) -> int:
    return zlib.crc32(curve.data_path.encode())
