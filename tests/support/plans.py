"""Plans made of motifs that are one note of a given length."""

from fractions import Fraction

from cuesmith.addon.engine.expression.plan import compile_expression
from cuesmith.addon.engine.score.model import Motif, Note


def plan_of(expression, **beats):
    motifs = {
        name: Motif(name, Fraction(length), (Note(Fraction(0), Fraction(length), 60 + index),))
        for index, (name, length) in enumerate(beats.items())
    }
    return compile_expression(expression, motifs)
