"""A plain oscillator bank, as the slow reference for sonographs."""

import numpy as np


def plain_bank(amplitudes, hz, phases, sample_rate, step_samples, *, waveform=None, modulation=None):
    """Controls are linear between the edges of the steps. `modulation` is (hz, depth, waveform)."""
    channels, edges, rows = amplitudes.shape
    samples = np.arange((edges - 1) * step_samples)
    hz = np.broadcast_to(hz, (edges, rows))

    def line(values, at=samples):
        return np.interp(at, np.arange(edges) * step_samples, values)

    def angle(values):
        moves = line(values, samples + 0.5) / sample_rate
        return 2 * np.pi * (np.cumsum(moves) - moves)

    sound = np.zeros((len(samples), channels))
    for row in range(rows):
        angles = 2 * np.pi * phases[row] + angle(hz[:, row])
        if modulation:
            modulator_hz, depth, shape = modulation
            inner = angle(modulator_hz[:, row])
            angles += line(depth[:, row]) * sum(gain * np.sin(n * inner) for n, gain in shape.items())
        harmonics = (waveform or {1: 1}).items()
        wave = sum(gain * np.sin(n * angles) for n, gain in harmonics if n * hz[0, row] < sample_rate / 2)
        for channel in range(channels):
            sound[:, channel] += line(amplitudes[channel, :, row]) * wave
    return sound


def error_db(samples, expected):
    return 20 * np.log10(np.linalg.norm(samples - expected) / np.linalg.norm(expected))
