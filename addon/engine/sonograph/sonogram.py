"""The filtered image that sounds, a block of columns at a time. The preview shows these very values."""

from collections.abc import Iterator

import numpy as np

from .clock import Clock
from .harmony import keep_strongest_notes, row_gains, rows_by_pitch_class
from .layers import Layers
from .scales import build_scale
from .scans import BLOCK_COLUMNS, scan_chain, scan_picture, scan_summary
from .warp import Warp


class Sonogram:
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        settings = clock.settings
        self.scale = build_scale(settings.scale)
        self.layers = Layers(self.scale, clock.seconds, clock.step_count)
        self._warp = Warp(settings, self.layers)
        self._gains = row_gains(self.scale, settings)
        if settings.glide == "none":
            self._gains *= self.scale.hz < clock.sample_rate / 2
        self._harmony = clock.harmony(self.scale.note_pitches[0])
        # Rows have few distinct sets of pitch classes. A product with every row would start BLAS's threads.
        self._class_sets, indices = np.unique(
            rows_by_pitch_class(self.scale, settings.width_cents), axis=1, return_inverse=True
        )
        self._set_of_row = indices.ravel()
        self._mask = self.layers.open(settings.mask, "Mask") if settings.mask else None
        self._pan = self.layers.open(settings.pan, "Pan") if settings.stereo == "image" else None

    def control_places(self, seconds: np.ndarray) -> np.ndarray:
        """Where control images are read. They warp with a still picture, or else span the cue."""
        shares = seconds[:, None] / self.clock.seconds
        return self._warp(shares) if self.clock.settings.method == "image" else shares

    def blocks(self, seconds: np.ndarray) -> Iterator[tuple[slice, np.ndarray]]:
        """Parts of the rising `seconds` in turn, with their (planes, times, rows): level, and any pan."""
        read_seconds, columns = np.unique(self.clock.held(seconds), return_inverse=True)
        first = 0
        for planes in self._scan(read_seconds):
            count = planes.shape[1]
            self._filter(planes[0], read_seconds[first : first + count])
            start, stop = np.searchsorted(columns, [first, first + count]).tolist()
            for at in range(start, stop, BLOCK_COLUMNS):
                part = slice(at, min(at + BLOCK_COLUMNS, stop))
                is_as_read = (part.stop - at, stop - start) == (count, count)
                block = planes if is_as_read else planes.take(columns[part] - first, axis=1)
                if (envelope := self.clock.envelope(seconds[part])) is not None:
                    block[0] *= envelope
                if self._pan is not None:
                    block = np.concatenate([block, self._pan.read(self.control_places(seconds[part]))])
                yield part, block
            first += count

    def _scan(self, seconds: np.ndarray) -> Iterator[np.ndarray]:
        settings = self.clock.settings
        if settings.method == "image":
            picture = self.layers.open(settings.picture, "Picture", filters=settings)
            return scan_picture(picture, seconds / self.clock.seconds, self._warp)
        scan = scan_chain if settings.method == "chain" else scan_summary
        return scan(self.clock, seconds, self.scale.rows, self._warp)

    def _filter(self, levels: np.ndarray, seconds: np.ndarray) -> None:
        levels *= self._gains
        if self._harmony is not None:
            passed = np.minimum(self._harmony.weights(seconds) @ self._class_sets, 1)
            levels *= passed.take(self._set_of_row, axis=1)
        if self._mask is not None:
            levels *= self._mask.read(seconds[:, None] / self.clock.seconds)[0]
        if self.clock.settings.max_notes:
            keep_strongest_notes(levels, self.scale.harmonics, self.clock.settings.max_notes)
