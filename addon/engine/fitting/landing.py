"""Which beat, bar line or motif boundary each exact hit of a section gets: a shortest path over the hits."""

import numpy as np

from .grid import Grid
from .leeway import Leeway
from .lengths import SLACK_BEATS
from .spans import Span
from .strain import Stop, bend_cost, step_cost

_PLACES_PER_HIT = 128
_NEIGHBOURS = np.arange(-3, 3)[:, None]
# Leaving the range is dear, not forbidden, so that the cheapest path shows which hits are to blame.
_OUT_OF_RANGE_COST = 1e6


def land_hits(span: Span, grid: Grid, length_beats: float, leeway: Leeway) -> list[Stop]:
    """The section's stops from its start to its end, in beats from its start."""
    start = span.start.seconds
    pace = 1 + leeway.change(length_beats, start, span.end.seconds)
    layers = [np.zeros(1)]
    for moment in span.moments:
        places = grid.places(moment.kinds)
        centre = int(places.searchsorted(pace * leeway.wanted.beats_between(start, moment.seconds)))
        layers.append(places[max(0, centre - _PLACES_PER_HIT // 2) : centre + _PLACES_PER_HIT // 2])
    layers.append(np.array([length_beats]))
    times = [start, *(moment.seconds for moment in span.moments), span.end.seconds]

    costs, changes, sources = np.zeros(1), None, []
    for index in range(len(layers) - 1):
        before, places, between = layers[index], layers[index + 1], times[index : index + 2]
        wanted_beats = leeway.wanted.beats_between(*between)
        fewest, most = leeway.beats_range(*between)
        if len(places) == 1:
            earlier = np.arange(len(before))[:, None]
        else:
            earlier = before.searchsorted(places - min(max(pace * wanted_beats, fewest), most)) + _NEIGHBOURS
            earlier = np.minimum(np.maximum(earlier, 0), len(before) - 1)
        beats = places - before[earlier]
        change = beats / wanted_beats - 1
        totals = costs[earlier] + bend_cost(change, between[1] - between[0])
        excess = np.maximum(fewest - beats, beats - most)
        totals += (excess > SLACK_BEATS) * _OUT_OF_RANGE_COST * (1 + excess)
        totals[beats < 0] = np.inf
        if changes is not None:
            totals += step_cost(changes[earlier], change)
        best = totals.argmin(axis=0), np.arange(len(places))
        costs, changes = totals[best], change[best]
        sources.append(earlier[best])

    stops, place = [span.end._replace(beats=length_beats)], 0
    for moment, layer, source in zip(span.moments[::-1], layers[-2:0:-1], sources[:0:-1], strict=True):
        place = source[place]
        stops.append(Stop(moment.seconds, float(layer[place]), moment.hits))
    return [span.start, *reversed(stops)]


def easiest_length(span: Span, grid: Grid, leeway: Leeway) -> float:
    """The beats that the section would have if each exact hit took the nearest place after the one before."""
    seconds, beats = span.start.seconds, 0.0
    for moment in span.moments:
        beats += leeway.wanted.beats_between(seconds, moment.seconds)
        seconds, places = moment.seconds, grid.places(moment.kinds)
        if beats <= places[-1]:
            beats = float(places[np.abs(places - beats).argmin()])
        elif len(places) > 1:
            spacing = float(np.median(np.diff(places)))
            beats = float(places[-1]) + round((beats - places[-1]) / spacing) * spacing
    return beats + leeway.wanted.beats_between(seconds, span.end.seconds)
