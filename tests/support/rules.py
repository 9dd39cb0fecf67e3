"""Solves rule text, and checks music with plain arithmetic that shares nothing with the solver."""

from itertools import combinations, pairwise

from cuesmith.addon.engine.rules.language.script import build_problem
from cuesmith.addon.engine.rules.presets import preset_text
from cuesmith.addon.engine.rules.search.solve import count_solutions, solve

WHITE_KEYS = {0, 2, 4, 5, 7, 9, 11}
CONSONANCES = {0, 3, 4, 7, 8, 9}


def preset(name, **settings):
    return build_problem(preset_text(name), name=name, settings=settings)


def count(text):
    return count_solutions(build_problem(text)).total()


def motifs(problem, **options):
    problem = build_problem(problem) if isinstance(problem, str) else problem
    outcome = solve(problem, **options)
    assert outcome.results, outcome.failure()
    return [result.motif for result in outcome.results]


def voice(motif, name):
    return [note for note in motif.notes if note.voice == name]


def pitches(notes):
    return [note.pitch for note in notes]


def steps(values):
    return [b - a for a, b in pairwise(values)]


def end(note):
    return note.start_beats + note.length_beats


def sounding_pairs(upper, lower):
    return [(a, b) for a in upper for b in lower if a.start_beats < end(b) and b.start_beats < end(a)]


def is_passing(note, line):
    place = line.index(note)
    moves = steps(pitches(line[max(0, place - 1) : place + 2]))
    return len(moves) == 2 and (set(moves) <= {1, 2} or set(moves) <= {-1, -2})


def bad_dissonances(upper, lower, consonances=CONSONANCES):
    return [
        (a, b)
        for a, b in sounding_pairs(upper, lower)
        if abs(a.pitch - b.pitch) % 12 not in consonances
        and not (a.start_beats > b.start_beats and is_passing(a, upper))
        and not (b.start_beats > a.start_beats and is_passing(b, lower))
    ]


def parallels(*voices):
    return [
        (b, d)
        for upper, lower in combinations(voices, 2)
        for a, b in pairwise(upper)
        for c, d in pairwise(lower)
        if b.start_beats == d.start_beats
        and a.pitch != b.pitch
        and {abs(a.pitch - c.pitch) % 12, abs(b.pitch - d.pitch) % 12} in ({0}, {7})
    ]


def crossings(*voices):
    return [
        (a, b)
        for upper, lower in pairwise(voices)
        for a, b in sounding_pairs(upper, lower)
        if a.pitch < b.pitch
    ]
