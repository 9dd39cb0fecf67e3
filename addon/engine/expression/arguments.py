"""The numbers in an expression: a repeat's range and a transformation's amounts."""

import re
from fractions import Fraction

from ..errors import TextError
from ..score.pitch import name_to_pitch
from .tokens import Token

MAX_COUNT = 100_000
MAX_AMOUNT = 128
DEFAULT_VELOCITY_CHANGE = 12

_RANGE_BY_SIGN = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_RANGE = re.compile(r"\{\s*([0-9]{0,12})\s*(?:([,;-]|\.\.)\s*([0-9]{0,12})\s*)?\}")
_NUMBER = re.compile(r"-?(?:[0-9]{1,6}/[1-9][0-9]{0,3}|[0-9]{1,6}\.?|[0-9]{0,6}\.[0-9]{1,4})")
_EXAMPLES = {"transpose": "transpose(a, 7)", "stretch": "stretch(a, 3/2)", "invert": "invert(a, C4)"}


def read_range(token: Token, text: str) -> tuple[int, int | None]:
    """The least and the most passes that a repeat sign allows."""
    if token.kind in _RANGE_BY_SIGN:
        return _RANGE_BY_SIGN[token.kind]
    match = _RANGE.fullmatch(token.text)
    if match is None or not (match[1] or match[2]):
        raise TextError.at("Write a count as {3}, {2,5}, {2,} or {,5}.", text, token.start)
    least = int(match[1] or 0)
    most = (int(match[3]) if match[3] else None) if match[2] else least
    if max(least, most or 0) > MAX_COUNT:
        raise TextError.at(f"A count can be {MAX_COUNT:,} at most.", text, token.start)
    if most == 0:
        raise TextError.at(
            "A count of 0 plays nothing. Remove the part, or write ? for 0 or 1.", text, token.start
        )
    if most is not None and most < least:
        raise TextError.at(f"The smaller count comes first: {{{most},{least}}}.", text, token.start)
    return least, most


def _read_amount(function: str, token: Token, text: str, *, is_step: bool) -> Fraction:
    if function == "invert" and not is_step and (pitch := name_to_pitch(token.text)) is not None:
        return Fraction(pitch)
    if token.kind != "word" or not _NUMBER.fullmatch(token.text):
        example = _EXAMPLES.get(function, f"{function}(a, 12)")
        raise TextError.at(f"Expected a value, as in {example}, not '{token.text}'.", text, token.start)
    amount = Fraction(token.text)
    if abs(amount) > MAX_AMOUNT:
        raise TextError.at(f"A value of {function} can be {MAX_AMOUNT} at most.", text, token.start)
    if function == "stretch" and not is_step and amount <= 0:
        raise TextError.at("A stretch must be above 0.", text, token.start)
    return amount


def read_amounts(call: Token, tokens: list[Token], text: str) -> tuple[tuple[Fraction, ...], Fraction]:
    """The values and the step in `tokens`, which run from the comma after the music to the bracket."""
    function = call.text.lower()
    if function == "reverse" and tokens:
        raise TextError.at("reverse takes no value.", text, tokens[0].start)
    words = [token for token in tokens[1:] if token.kind not in ("+", "=")]
    step = Fraction(0)
    has_step = len(words) >= 2 and words[-2].text.lower() == "step"
    if has_step:
        step = _read_amount(function, words[-1], text, is_step=True)
        words = words[:-3] if len(words) > 2 and words[-3].kind == "," else words[:-2]
    for word in words:
        if word.kind == ",":
            reason = "Put spaces between values, and a point in a decimal: 0 5 7, or 1.5."
            raise TextError.at(reason, text, word.start)
    values = tuple(_read_amount(function, word, text, is_step=False) for word in words)
    if values or function == "reverse" or (function == "invert" and not has_step):
        return values, step
    if has_step and function != "invert":
        return (Fraction(1 if function == "stretch" else 0),), step
    if function in ("louder", "softer"):
        return (Fraction(DEFAULT_VELOCITY_CHANGE),), step
    raise TextError.at(f"{function} needs a value, as in {_EXAMPLES[function]}.", text, call.start)
