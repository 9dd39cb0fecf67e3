"""Tracks gathered into events by harmonicity, common modulation and common onset."""

import numpy as np

from .peaks import HOPS_PER_WINDOW
from .settings import AnalysisSettings
from .tracks import Tracks, ranges

_HIGHEST_LEADING_HARMONIC = 8
_FUNDAMENTAL_POWER_SHARE = 1e-3
_MIN_MODULATION_FRAMES = 4 * HOPS_PER_WINDOW
_EDGE_FRAMES = HOPS_PER_WINDOW
# Standard deviations of the logarithm. Below these a track is steady, and says nothing about its source.
_MIN_SWELL, _MIN_GLIDE = 0.1, 0.002


def group_tracks(tracks: Tracks, settings: AnalysisSettings) -> list[np.ndarray]:
    """The tracks of each event, with the events in order of their starts.

    The strongest free track leads a new event, and takes every free track that one of the cues ties to it.
    """
    if not settings.group or not len(tracks.lengths):
        return [np.array([index]) for index in range(len(tracks.lengths))]
    cues = _Cues(tracks, settings)
    free = np.ones(len(tracks.lengths), dtype=bool)
    events = []
    for leader in np.argsort(-cues.energy, kind="stable"):
        if free[leader]:
            near = cues.sounding_with(leader)
            near = near[free[near]]
            members = near[(near == leader) | cues.related(leader, near)] if len(near) > 1 else near
            free[members] = False
            events.append(members)
    return sorted(events, key=lambda members: members[0])


class _Cues:
    def __init__(self, tracks: Tracks, settings: AnalysisSettings) -> None:
        self.settings = settings
        self.frame_seconds = tracks.frame_seconds
        self.firsts, self.lengths = tracks.firsts, tracks.lengths
        self.start = tracks.frame[self.firsts]
        self.end = self.start + self.lengths
        self.latest_end = np.maximum.accumulate(self.end)
        self.power = tracks.power.astype(np.float64) + 1e-20
        self.energy = np.add.reduceat(self.power, self.firsts)
        self.log_hz = np.log(np.maximum(tracks.hz, 1))
        strongest = np.repeat(np.maximum.reduceat(self.power, self.firsts), self.lengths)
        self.log_level = np.log(self.power + 1e-4 * strongest) / 2

    def sounding_with(self, track: int) -> np.ndarray:
        """The tracks that share at least half of the shorter one's time with `track`, itself among them."""
        near = np.arange(
            np.searchsorted(self.latest_end, self.start[track]), np.searchsorted(self.start, self.end[track])
        )
        shared = np.minimum(self.end[near], self.end[track]) - np.maximum(self.start[near], self.start[track])
        return near[2 * shared >= np.minimum(self.lengths[near], self.lengths[track])]

    def related(self, leader: int, others: np.ndarray) -> np.ndarray:
        start = np.maximum(self.start[others], self.start[leader])
        shared = np.minimum(self.end[others], self.end[leader]) - start
        is_long = shared >= _MIN_MODULATION_FRAMES
        # One track's attack or release would drown the modulation that the two have in common.
        start, shared = start + is_long * _EDGE_FRAMES, shared - is_long * 2 * _EDGE_FRAMES
        theirs = ranges(self.firsts[others] + start - self.start[others], shared)
        own = ranges(self.firsts[leader] + start - self.start[leader], shared)
        weight = np.sqrt(self.power[theirs] * self.power[own])
        firsts = np.cumsum(shared) - shared
        log_ratio = np.add.reduceat(weight * (self.log_hz[theirs] - self.log_hz[own]), firsts)
        related = self._harmonic(np.exp(log_ratio / np.add.reduceat(weight, firsts)), leader, others)

        if tolerance := self.settings.modulation_tolerance:
            for values, least in ((self.log_level, _MIN_SWELL), (self.log_hz, _MIN_GLIDE)):
                alike = _correlation(values[theirs], values[own], shared, least) >= 1 - tolerance
                related |= alike & is_long
        if tolerance := self.settings.onset_tolerance_seconds:
            related |= np.abs(self.start[others] - self.start[leader]) * self.frame_seconds <= tolerance
        return related

    def _harmonic(self, ratio: np.ndarray, leader: int, others: np.ndarray) -> np.ndarray:
        """Which tracks are harmonics of the lowest tone of which the leader is one."""

        def is_whole(numbers: np.ndarray) -> np.ndarray:
            whole = np.maximum(np.round(numbers), 1)
            return np.abs(numbers - whole) < self.settings.harmonic_tolerance * np.sqrt(whole)

        below = is_whole(1 / ratio) & (1 / ratio < _HIGHEST_LEADING_HARMONIC + 0.5)
        below &= self.energy[others] > _FUNDAMENTAL_POWER_SHARE * self.energy[leader]
        return is_whole(ratio * np.round(1 / ratio[below]).max(initial=1))


def _correlation(one: np.ndarray, other: np.ndarray, lengths: np.ndarray, least: float) -> np.ndarray:
    """Of each run of `lengths` values, about its straight trend, as all struck things decay. 0 if steady."""
    firsts = np.cumsum(lengths) - lengths
    time = ranges(-(lengths - 1) / 2, lengths)

    def mean(values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, firsts) / lengths

    def about_trend(values: np.ndarray) -> np.ndarray:
        slope = mean(values * time) / np.maximum(mean(time * time), 1e-9)
        return values - np.repeat(mean(values), lengths) - np.repeat(slope, lengths) * time

    one, other = about_trend(one), about_trend(other)
    deviations = np.sqrt([mean(one * one), mean(other * other)])
    return np.where(deviations.min(axis=0) > least, mean(one * other) / (deviations.prod(axis=0) + 1e-20), 0)
