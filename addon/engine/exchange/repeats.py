"""Writes a series of motif names as an expression, with its repeats folded."""

from collections.abc import Sequence

_LONGEST_PHRASE = 64


def folded_expression(names: Sequence[str]) -> str:
    """Such as "a (b{2} c){3}". At each place it takes the repeat that saves the most names."""
    words = []
    start = 0
    while start < len(names):
        periods = range(1, min((len(names) - start) // 2, _LONGEST_PHRASE) + 1)
        repeats = [(period, _times(names, start, period)) for period in periods]
        period, times = max(repeats, key=lambda repeat: repeat[0] * (repeat[1] - 1), default=(1, 1))
        phrase = names[start] if period == 1 else f"({folded_expression(names[start : start + period])})"
        words.append(phrase if times == 1 else f"{phrase}{{{times}}}")
        start += period * times
    return " ".join(words)


def _times(names: Sequence[str], start: int, period: int) -> int:
    end = start + period
    while end < len(names) and names[end] == names[end - period]:
        end += 1
    return (end - start) // period
