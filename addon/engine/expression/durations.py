"""The duration expression as text (Vane and Cowan, table 2), with the lengths in beats filled in."""

from fractions import Fraction

from .shape import Chain, Choice, Loop


def format_beats(beats: Fraction | float) -> str:
    """A length as a musician would write it: 4, 1.5 or 4/3."""
    if isinstance(beats, Fraction) and 1000 % beats.denominator:
        return str(beats)
    return f"{float(beats):.3f}".rstrip("0").rstrip(".")


def chain_text(chain: Chain, unit: int) -> str:
    """Unknowns are n1, n2 and so on. `n1:[3 | 4]` is 3 or 4 beats, as alternative n1 has it."""
    terms = [_part_text(part, unit) for part in chain.parts]
    if chain.fixed_ticks or not terms:
        terms.append(format_beats(Fraction(chain.fixed_ticks, unit)))
    return " + ".join(terms)


def _part_text(part: Loop | Choice, unit: int) -> str:
    if isinstance(part, Choice):
        return f"n{part.node.unknown + 1}:[{' | '.join(chain_text(each, unit) for each in part.branches)}]"
    count = str(part.node.min) if part.node.unknown is None else f"n{part.node.unknown + 1}"
    body = chain_text(part.body, unit)
    if part.changing:
        passes = (part.changing_ticks(turn + 1) - part.changing_ticks(turn) for turn in range(3))
        listed = ", ".join(format_beats(Fraction(ticks + part.body.fixed_ticks, unit)) for ticks in passes)
        terms = [f"{count}·{_part_text(inner, unit)}" for inner in part.body.parts]
        text = " + ".join([f"first {count} of ({listed}, …)", *terms])
        return f"({text})" if terms else text
    if part.body.parts:
        return f"{count}·({body})"
    return count if body == "1" else f"{body}·{count}"
