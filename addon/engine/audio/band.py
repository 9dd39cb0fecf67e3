"""Decides what plays each instrument of a job: a built-in one, a SoundFont, a loop or a caller's player."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from ..errors import CuesmithError
from ..job import Job
from ..score.model import DRUMS, TimedNote
from ..suggest import did_you_mean
from ..timing.tempo import TempoCurve
from .bending import bent_sounds
from .blocks import Sound
from .catalog import BUILT_IN_LABELS, CLICK, bank_and_program, nearest_built_in
from .controls import Control, steps_of
from .files import to_stereo
from .instruments.player import BuiltInPlayer
from .loops import loop_sounds
from .settings import is_sampled
from .soundfont.font import read_font
from .soundfont.player import sampled_sounds
from .tones import ToneCache

NotePlayer = Callable[[TimedNote], np.ndarray]
"""Gives a note's samples, from its first one."""


class Band:
    def __init__(self, job: Job, players: Mapping[str, NotePlayer], tempo: TempoCurve | None) -> None:
        mix = job.get("mix", {})
        self._sample_rate = job["sample_rate"]
        self._players = players
        self._tempo = tempo
        self._tones = ToneCache()
        self._built_in = BuiltInPlayer(self._sample_rate, self._tones)
        self._font_reference = mix.get("soundfont")
        self._choice = mix.get("instruments", "SOUNDFONT" if self._font_reference else "BUILT_IN")
        motifs = job.get("source", {}).get("motifs", ())
        self._loops = {f"loop:{spec['name']}": spec for spec in motifs if spec["kind"] == "loop"}

    def play(
        self, instrument: str, notes: Sequence[TimedNote], controls: Sequence[Control]
    ) -> Iterator[Sound]:
        """The dry sound of `notes`, which are in order. An instrument that is lacking is reported at once."""
        if instrument in self._players:
            return (self._played_by(self._players[instrument], note) for note in notes)
        if instrument in self._loops:
            return loop_sounds(self._loops[instrument], notes, self._tempo, self._sample_rate)
        if is_sampled(instrument, self._choice):
            if not self._font_reference:
                raise CuesmithError(f"'{instrument}' needs a SoundFont, and none is chosen.")
            font = read_font(self._font_reference["_path"])
            preset = font.preset_for(instrument)
            return sampled_sounds(font, preset, notes, controls, self._sample_rate, self._tones)
        name = self._built_in_name(instrument)
        bends = [] if name in (DRUMS, CLICK) else steps_of(controls, "bend")
        return bent_sounds(partial(self._built_in.sounds, name), notes, bends, self._sample_rate)

    def _played_by(self, player: NotePlayer, note: TimedNote) -> Sound:
        samples = player(note)
        stereo = to_stereo(samples[:, None] if samples.ndim == 1 else samples)
        return Sound(round(note.start_seconds * self._sample_rate), [stereo])

    def _built_in_name(self, instrument: str) -> str:
        if instrument in BUILT_IN_LABELS:
            return instrument
        numbers = bank_and_program(instrument)
        if numbers is not None:
            return nearest_built_in(numbers[1], numbers[0])
        kind, _, name = instrument.partition(":")
        if kind == "sf":
            raise CuesmithError(
                f"'{instrument}' is a SoundFont preset, but the instruments are the built-in ones. "
                "Choose SoundFont in the Mix panel, or give a command --soundfont."
            )
        hint = did_you_mean(instrument, [*self._loops, *self._players])
        raise CuesmithError(f"There is no {kind} '{name}' to play.{hint}")
