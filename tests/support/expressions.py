"""Random expressions, and their solutions by trying every count. Shares no code with the engine."""

from fractions import Fraction
from itertools import islice, product

BEATS = {"a": Fraction(1), "b": Fraction(2), "c": Fraction(3, 2), "d": Fraction(4), "e": Fraction(5, 3)}
MOST_HEARD = 15
"""More motifs than fit in any length that is asked for."""
SIGNS = {"*": (0, None), "+": (1, None), "?": (0, 1), "{2}": (2, 2), "{1,3}": (1, 3), "{2,}": (2, None)}


class RandomExpression:
    """`play(counts)` lists what is heard: (where in the text, on which passes, motif, beats)."""

    def __init__(self, random, most_unknowns=3):
        self._random = random
        self._unknowns_left = most_unknowns
        self.ranges = []
        self.text, self.play = self._series(3)

    def _series(self, depth):
        parts = [self._item(depth) for _ in range(self._random.randint(1, 3 if depth == 3 else 2))]
        return " ".join(text for text, _ in parts), lambda *at: [
            each for _, play in parts for each in play(*at)
        ]

    def _item(self, depth):
        makers = [self._motif]
        if depth:
            makers += [self._stretch, self._accompanied]
            makers += [self._repeat] * 4 + [self._choice, self._cycle] if self._unknowns_left else []
        return self._random.choice(makers)(depth - 1)

    def _motif(self, _depth):
        name, place = self._random.choice(list(BEATS)), object()
        return name, lambda counts, passes=(): [(place, passes, name, BEATS[name])]

    def _stretch(self, depth):
        text, play = self._series(depth)
        factor = self._random.choice([Fraction(2), Fraction(3, 2)])
        return f"stretch({text}, {factor})", lambda *at: [(*each[:3], each[3] * factor) for each in play(*at)]

    def _accompanied(self, depth):
        text, play = self._series(depth)
        return f"({text} & b*)", play

    def _unknown(self, least, most):
        self.ranges.append((least, most))
        return len(self.ranges) - 1

    def _repeated(self, text, play, sign):
        least, most = SIGNS[sign]
        index = None if least == most else self._unknown(least, most)

        def play_all(counts, passes=()):
            count = least if index is None else counts[index]
            heard = (each for turn in range(count) for each in play(counts, (*passes, turn)))
            return list(islice(heard, MOST_HEARD))

        return f"({text}){sign}", play_all

    def _repeat(self, depth):
        self._unknowns_left -= 1
        return self._repeated(*self._series(depth), self._random.choice(list(SIGNS)))

    def _cycle(self, _depth):
        self._unknowns_left -= 1
        variants = [self._motif(0) for _ in range(self._random.randint(2, 3))]
        text = f"cycle({' '.join(name for name, _ in variants)})"
        return self._repeated(text, lambda counts, at: variants[at[-1] % len(variants)][1](counts, at), "*")

    def _choice(self, depth):
        self._unknowns_left -= 1
        first = self._series(depth)
        index = self._unknown(0, 1)
        branches = first, self._series(depth)
        return f"({first[0]} | {branches[1][0]})", lambda counts, *at: branches[counts[index]][1](counts, *at)

    def beats(self, counts):
        return sum(each[3] for each in self.play(counts))

    def solutions(self, low_beats, high_beats):
        """All that can be heard in a range of lengths. No motif is under a beat, which bounds the counts."""
        ranges = [range(least, (most or max(least, int(high_beats))) + 1) for least, most in self.ranges]
        played = (self.play(counts) for counts in product(*ranges))
        short = {tuple(heard) for heard in played if len(heard) <= high_beats}
        return {heard for heard in short if low_beats <= sum(each[3] for each in heard) <= high_beats}
