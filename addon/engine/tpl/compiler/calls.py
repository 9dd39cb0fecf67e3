"""The arguments of calls."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from ...errors import CuesmithError
from ...syntax.tree import Call, Name, Node, Number
from ..values import Evaluate, Locals, Place


def looks_like_decimal(first: Node, second: Node) -> bool:
    """Whether two arguments are whole numbers with only a comma between them, as in `1,5`."""
    if not (isinstance(first, Number) and isinstance(second, Number)):
        return False
    are_whole = isinstance(first.value, int) and isinstance(second.value, int)
    return are_whole and second.offset == first.offset + len(f"{first.value},")


def arguments_of(node: Name | Call, fewest: int, most: int) -> tuple[Node, ...]:
    """The arguments of a call, once their number is known to be right."""
    arguments = node.arguments if isinstance(node, Call) else ()
    if fewest <= len(arguments) <= most:
        return arguments
    count = fewest if len(arguments) < fewest else most
    bound = "" if fewest == most else "at least " if len(arguments) < fewest else "at most "
    reason = (
        f"'{node.name}' takes {bound}{count} argument{'s' * (count != 1)}, but has {len(arguments)} here."
    )
    has_comma = len(arguments) > most and any(looks_like_decimal(*pair) for pair in pairwise(arguments))
    raise CuesmithError(f"{reason} Decimals are written with a point." if has_comma else reason)


def gather(parts: Sequence[Evaluate]) -> Callable[[Locals], Locals]:
    """Several values as one tuple. The usual counts are spelt out, as this runs for every call."""
    if not parts:
        return lambda values: ()
    if len(parts) == 1:
        (only,) = parts
        return lambda values: (only(values),)
    if len(parts) == 2:
        first, second = parts
        return lambda values: (first(values), second(values))
    return lambda values: tuple([part(values) for part in parts])


def located(place: Place, compute: Callable[..., Any], parts: Sequence[Evaluate]) -> Evaluate:
    """`compute` of the values of `parts`, with its errors pointing at `place`."""
    operands = gather(parts)

    def evaluate(values: Locals) -> Any:
        try:
            return compute(*operands(values))
        except CuesmithError as error:
            raise place.locate(error) from None

    return evaluate
