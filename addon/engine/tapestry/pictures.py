"""What the analysis view shows of a recording: its waveform, its spectrogram and one frame's spectrum."""

import numpy as np

from .material import read_recording
from .peaks import hann, power_of_two

LOWEST_HZ = 30.0
FLOOR_DB = -110.0
_COLUMNS, _ROWS = 1024, 384
_RANGE_DB = 80.0
_FRAME_SECONDS = 0.046
_SHADES = np.array([(0, 0, 0.02), (0.1, 0.05, 0.3), (0.55, 0.12, 0.42), (0.95, 0.45, 0.15), (1, 0.98, 0.7)])


class Pictures:
    """Of the span of a file that is in view. The span ends early where the file does."""

    def __init__(self, path: str, start_seconds: float, seconds: float) -> None:
        samples, self._sample_rate = read_recording(path, start_seconds=start_seconds, seconds=seconds)
        self.start_seconds, self.seconds = start_seconds, len(samples) / self._sample_rate
        self.top_hz = min(self._sample_rate / 2, 24_000.0)
        self._size = power_of_two(_FRAME_SECONDS * self._sample_rate)
        self._padded = np.pad(samples.T, ((0, 0), (self._size // 2, self._size // 2)))
        starts = np.linspace(0, len(samples), _COLUMNS, endpoint=False).astype(int)
        lows, highs = (
            np.minimum.reduceat(samples, starts).min(axis=1),
            np.maximum.reduceat(samples, starts).max(axis=1),
        )
        self.waveform = np.array([lows, highs]) / max(-lows.min(), highs.max(), 1e-9)
        """The lowest and the highest sample of each column, scaled to fill -1 to 1."""
        level_db = self._levels_db(starts + len(samples) // (2 * _COLUMNS)).T
        shade = np.clip(1 + (level_db - max(level_db.max(), FLOOR_DB + _RANGE_DB / 2)) / _RANGE_DB, 0, 1)
        self.spectrogram = np.ones((_ROWS, _COLUMNS, 4), dtype=np.float32)
        """RGBA, with the lowest frequency in the first row."""
        for channel, values in enumerate(_SHADES.T):
            self.spectrogram[..., channel] = np.interp(shade, np.linspace(0, 1, len(values)), values)

    def share_at(self, hz: float | np.ndarray) -> np.ndarray:
        """The height of a frequency on the logarithmic axis, 0 to 1."""
        return np.log(np.clip(hz, LOWEST_HZ, self.top_hz) / LOWEST_HZ) / np.log(self.top_hz / LOWEST_HZ)

    def hz_at(self, share: float | np.ndarray) -> np.ndarray:
        return LOWEST_HZ * np.power(self.top_hz / LOWEST_HZ, share)

    def spectrum_db(self, seconds: float) -> np.ndarray:
        """The level in dB full scale at each row of the spectrogram, at a time in the file."""
        place = np.clip(seconds - self.start_seconds, 0, self.seconds) * self._sample_rate
        return self._levels_db(np.array([int(place)]))[0]

    def _levels_db(self, centres: np.ndarray) -> np.ndarray:
        from scipy.fft import rfft

        frames = np.lib.stride_tricks.sliding_window_view(self._padded, self._size, axis=1)[:, centres]
        size = 2 * self._size  # padded, so that the low rows are smooth
        power = np.square(np.abs(rfft(frames * (hann(self._size) * np.float32(4 / self._size)), size))).mean(
            axis=0
        )
        edges = self.hz_at(np.arange(_ROWS + 1) / _ROWS) * (size / self._sample_rate)
        bins = np.round(edges).astype(int)
        # The highest bin of each row, so that a thin high tone does not fall between two.
        rows = np.maximum.reduceat(power[:, : bins[-1] + 1], bins[:-1], axis=1)
        return np.maximum(10 * np.log10(rows + 1e-20), FLOOR_DB)
