"""The arguments of calls."""

from collections.abc import Callable, Sequence
from typing import Any

from ...errors import CuesmithError
from ...syntax.tree import Call, Name, Node
from ..values import Evaluate, Locals, Place


def arguments_of(node: Name | Call, fewest: int, most: int) -> tuple[Node, ...]:
    """The arguments of a call, once their number is known to be right."""
    arguments = node.arguments if isinstance(node, Call) else ()
    if fewest <= len(arguments) <= most:
        return arguments
    count = fewest if len(arguments) < fewest else most
    bound = "" if fewest == most else "at least " if len(arguments) < fewest else "at most "
    raise CuesmithError(
        f"'{node.name}' takes {bound}{count} argument{'s' * (count != 1)}, but has {len(arguments)} here."
    )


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
