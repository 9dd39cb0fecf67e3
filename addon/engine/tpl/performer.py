"""A MIDI file as the performer."""

from ..exchange.midi_song import MidiSong
from ..timing.tempo import TempoCurve
from .events import Input

_SUSTAIN_PEDAL = 1
_PEDAL_DOWN_FROM = 64


def performed_inputs(song: MidiSong, tempo: TempoCurve | None = None) -> list[Input]:
    """Its markers, keys and pedal in time order: at the file's own times, or with its beats on `tempo`."""

    def seconds_at(seconds: float) -> float:
        return tempo.beats_to_seconds(song.tempo.seconds_to_beats(seconds)) if tempo else seconds

    inputs = [Input(seconds_at(marker.seconds), "marker", (marker.name,)) for marker in song.markers]
    pedalled_channels: set[int] = set()
    for event in song.key_events():
        seconds = seconds_at(event.seconds)
        if event.kind == "down":
            inputs.append(Input(seconds, "keydown", (event.key, event.value, event.channel)))
        elif event.kind == "up":
            inputs.append(Input(seconds, "keyup", (event.key, event.channel)))
        else:
            # A real pedal sends a stream of depths, of which only the crossings are events.
            was_down = bool(pedalled_channels)
            (pedalled_channels.add if event.value >= _PEDAL_DOWN_FROM else pedalled_channels.discard)(
                event.channel
            )
            if was_down != bool(pedalled_channels):
                inputs.append(Input(seconds, "pedalup" if was_down else "pedal", (_SUSTAIN_PEDAL,)))
    return sorted(inputs, key=lambda happening: happening.seconds)
