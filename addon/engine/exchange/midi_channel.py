"""Follows one MIDI channel as a synthesiser would: its keys, pedals, program, tuning and controllers."""

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

from ..audio.catalog import gm_name
from ..audio.controls import ControlKind
from ..audio.general_midi import DRUM_BANK
from .midi_bytes import Message

DRUM_CHANNEL = 9
MELODY_CHANNELS = tuple(channel for channel in range(16) if channel != DRUM_CHANNEL)
_NOTE_OFF, _NOTE_ON, _CONTROLLER, _PROGRAM, _BEND = 0x80, 0x90, 0xB0, 0xC0, 0xE0
_BANK, _MODULATION, _DATA, _VOLUME, _PAN, _EXPRESSION, _DATA_FINE = 0, 1, 6, 7, 10, 11, 38
_SUSTAIN, _SOSTENUTO, _ALL_SOUND_OFF, _RESET, _ALL_NOTES_OFF = 64, 66, 120, 121, 123
_NRPN_FINE, _NRPN, _RPN_FINE, _RPN = 98, 99, 100, 101
_BEND_RANGE, _FINE_TUNING, _COARSE_TUNING, _NO_PARAMETER = (0, 0), (0, 1), (0, 2), (127, 127)
_GM2_DRUM_BANK, _GM2_MELODY_BANK, _XG_DRUM_BANK = 120, 121, 127
_CENTRE = 8192


@dataclass(slots=True)
class Stroke:
    """One press of a key."""

    track: int
    instrument: str
    key: int
    velocity: int
    tuning: float
    """Semitones, from the channel's tuning."""
    bend: float
    """Semitones, if the wheel stays still while the key is down, and otherwise 0."""
    down_tick: int
    up_tick: int = 0
    damped_tick: int = 0
    """When the pedals let it go."""


class Change(NamedTuple):
    tick: int
    kind: ControlKind
    value: float


class Channel:
    def __init__(self, number: int) -> None:
        self.number = number
        self.is_drums = number == DRUM_CHANNEL
        self.is_xg = False
        self.strokes: list[Stroke] = []
        self.changes: list[Change] = []
        self.pedal_moves: list[Message] = []
        self._program = 0
        self._bank = 0
        self._down: dict[int, deque[Stroke]] = {}
        self._ringing: dict[int, list[Stroke]] = {}
        self._unbent: list[Stroke] = []
        self._sostenuto_keys: set[int] | None = None
        self._is_sustained = False
        self._volume, self._expression, self._wheel = 100, 127, 0.0
        self._parameter: tuple[int, int] = _NO_PARAMETER
        self._parameters = {_BEND_RANGE: [2, 0], _FINE_TUNING: [64, 0], _COARSE_TUNING: [64, 0]}

    def receive(self, message: Message) -> None:
        tick, track, status, data = message
        kind = status & 0xF0
        if kind == _NOTE_ON and data[1]:
            self._press(tick, track, data[0], data[1])
        elif kind in (_NOTE_ON, _NOTE_OFF):
            self._lift(tick, data[0])
        elif kind == _PROGRAM:
            self._program = data[0]
        elif kind == _BEND:
            self._move_wheel(tick, ((data[1] << 7 | data[0]) - _CENTRE) / _CENTRE)
        elif kind == _CONTROLLER:
            if data[0] == _SUSTAIN:
                self.pedal_moves.append(message)
            self._control(tick, data[0], data[1])

    def silence(self, tick: int) -> None:
        """End every note, whatever the pedals do."""
        self._lift_all(tick)
        for key in list(self._ringing):
            self._damp(tick, key)

    def _bend(self) -> float:
        semitones, cents = self._parameters[_BEND_RANGE]
        return self._wheel * (semitones + cents / 100)

    def _tuning(self) -> float:
        coarse, fine = self._parameters[_FINE_TUNING]
        return self._parameters[_COARSE_TUNING][0] - 64 + ((coarse << 7 | fine) - _CENTRE) / _CENTRE

    def _press(self, tick: int, track: int, key: int, velocity: int) -> None:
        self._damp(tick, key)
        instrument = gm_name(self._program, DRUM_BANK if self.is_drums else self._bank)
        tuning, bend = (0.0, 0.0) if self.is_drums else (self._tuning(), self._bend())
        stroke = Stroke(track, instrument, key, velocity, tuning, bend, tick, -1)
        self.strokes.append(stroke)
        self._unbent.append(stroke)
        self._down.setdefault(key, deque()).append(stroke)

    def _lift(self, tick: int, key: int) -> None:
        if self._down.get(key):
            stroke = self._down[key].popleft()
            stroke.up_tick = stroke.damped_tick = tick
            if self._is_pedalled(key):
                self._ringing.setdefault(key, []).append(stroke)

    def _lift_all(self, tick: int) -> None:
        for key, strokes in self._down.items():
            while strokes:
                self._lift(tick, key)

    def _is_pedalled(self, key: int) -> bool:
        return self._is_sustained or key in (self._sostenuto_keys or ())

    def _damp(self, tick: int, key: int) -> None:
        for stroke in self._ringing.pop(key, ()):
            stroke.damped_tick = tick

    def _move_wheel(self, tick: int, wheel: float) -> None:
        if wheel == self._wheel:
            return
        self._wheel = wheel
        self.changes.append(Change(tick, "bend", self._bend()))
        # A stroke's bend is settled by the first move after it starts.
        for stroke in self._unbent:
            if stroke.down_tick == tick and not self.is_drums:
                stroke.bend = self._bend()
            elif stroke.up_tick < 0:
                stroke.bend = 0.0
        self._unbent = [stroke for stroke in self._unbent if stroke.down_tick == tick]

    def _control(self, tick: int, number: int, value: int) -> None:
        if number == _BANK:
            self._select_bank(value)
        elif number in (_SUSTAIN, _SOSTENUTO):
            self._move_pedal(tick, number, is_down=value >= 64)
        elif number in (_VOLUME, _EXPRESSION):
            self._volume = value if number == _VOLUME else self._volume
            self._expression = value if number == _EXPRESSION else self._expression
            # General MIDI makes both square laws; 100 is the volume that a channel starts with.
            self.changes.append(Change(tick, "gain", (self._volume / 100 * self._expression / 127) ** 2))
        elif number == _PAN:
            self.changes.append(Change(tick, "pan", max((value - 64) / 63, -1.0)))
        elif number == _MODULATION:
            self.changes.append(Change(tick, "modulation", value / 127))
        elif number in (_RPN, _RPN_FINE):
            self._parameter = (value, self._parameter[1]) if number == _RPN else (self._parameter[0], value)
        elif number in (_NRPN, _NRPN_FINE):
            self._parameter = _NO_PARAMETER
        elif number in (_DATA, _DATA_FINE) and self._parameter in self._parameters:
            coarse = self._parameters[self._parameter][0]
            self._parameters[self._parameter] = [value, 0] if number == _DATA else [coarse, value]
        elif number == _RESET:
            self._move_wheel(tick, 0.0)
            self._parameter = _NO_PARAMETER
            for setting in ((_SUSTAIN, 0), (_SOSTENUTO, 0), (_MODULATION, 0), (_EXPRESSION, 127)):
                self._control(tick, *setting)
        elif number == _ALL_SOUND_OFF:
            self.silence(tick)
        elif number >= _ALL_NOTES_OFF:
            self._lift_all(tick)

    def _select_bank(self, bank: int) -> None:
        if bank == _GM2_DRUM_BANK or (self.is_xg and bank == _XG_DRUM_BANK):
            self.is_drums = True
        elif bank == _GM2_MELODY_BANK or (self.is_xg and self.number != DRUM_CHANNEL):
            self.is_drums = False
        self._bank = bank if bank < _GM2_DRUM_BANK else 0

    def _move_pedal(self, tick: int, pedal: int, *, is_down: bool) -> None:
        if pedal == _SUSTAIN:
            self._is_sustained = is_down
        elif not is_down:
            self._sostenuto_keys = None
        elif self._sostenuto_keys is None:
            self._sostenuto_keys = {key for key, strokes in self._down.items() if strokes}
        for key in [key for key in self._ringing if not self._is_pedalled(key)]:
            self._damp(tick, key)
