"""Python's operators for values that are not known yet, so that rules can be written in Python."""

from collections.abc import Callable
from typing import Any

from ...errors import CuesmithError


def _operator(sign: str, *, reflected: bool = False) -> Callable[[Any, Any], Any]:
    def method(self: Any, other: Any) -> Any:
        from .operations import operate  # which needs the subclasses of Symbolic

        return operate(sign, other, self) if reflected else operate(sign, self, other)

    return method


class Symbolic:
    __slots__ = ()

    __add__, __radd__ = _operator("+"), _operator("+", reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", reflected=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", reflected=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", reflected=True)
    __floordiv__, __rfloordiv__ = _operator("//"), _operator("//", reflected=True)
    __mod__, __rmod__ = _operator("%"), _operator("%", reflected=True)
    __pow__, __rpow__ = _operator("^"), _operator("^", reflected=True)
    __and__ = __rand__ = _operator("and")
    __or__ = __ror__ = _operator("or")
    __lt__, __le__, __gt__, __ge__ = _operator("<"), _operator("<="), _operator(">"), _operator(">=")
    __eq__, __ne__ = _operator("="), _operator("!=")
    is_in = _operator("in")
    implies = _operator("implies")

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> Any:
        from .operations import absolute

        return absolute(self)

    def __invert__(self) -> Any:
        return self.implies(False)

    def __bool__(self) -> bool:
        raise CuesmithError(
            "This is unknown until the search, so Python cannot branch on it. Write &, |, ~, .implies() "
            "and .is_in() for and, or, not, if and in, and split a < b < c in two."
        )
